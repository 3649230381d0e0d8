# Every release must read this file as the first one did. Never edit it.
version: 1
map:
  grid:
    - "......"
    - ".@@.T."
    - "G....S"
method: tuned
arbiter: central
seed: 18446744073709551615
tick: 0.25
max_ticks: 700
hold_goals: false
radio: {range: 3, rounds: 16, loss: 0.05}
defaults: {radius: 0.4, speed: 2}
options: {depth: 5, side: right}
robots:
  - {id: a, start: [0, 0, 1.5], goal: [5, 2], trips: 3, accel: 0.5}
  - {id: 007, start: [5, 0], goals: [[0, 2], [5, 2]], depart: 9, speed: 1}
  - {id: 'Idle "Ä", 北', start: [3, 1]}
faults:
  - {kind: loss, probability: 0.3, until: 50}
  - {kind: delay, probability: 0.5, ticks: 4, target: a}
  - {kind: duplicate, probability: 0.1, at: 5}
  - {kind: partition, groups: [[a], [007, arbiter]], one_way: true, at: 3, until: 8}
  - {kind: mute, target: 007}
  - {kind: crash, target: arbiter, at: 10, until: 12}
  - {kind: stall, probability: 0.2, area: [[0, 0], [2.5, 2]]}
