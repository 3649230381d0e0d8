# For --faults, with any scenario: a radio that loses, delays and repeats, and goes dead for a while.
- {kind: loss, probability: 0.2}
- {kind: delay, probability: 0.2, ticks: 3}
- {kind: duplicate, probability: 0.1}
- {kind: mute, at: 20, until: 30}
