# The centre's passages lead into a dead end full of idle robots, which must settle it among themselves.
version: 1
method: discof
arbiter: hybrid
seed: 595877
tick: 0.1
max_ticks: 5000
hold_goals: false
radio: {range: 2, rounds: 64, loss: 0, latency: 0.8, jitter: 0.01}
map:
  grid:
    - "......."
    - ".@@@.@."
    - ".....@."
    - ".@@@.@."
    - ".....@."
robots:
  - {id: "0", start: [1, 0], goal: [3, 2]}
  - {id: "1", start: [4, 2], goal: [6, 4]}
  - {id: "2", start: [2, 4], goal: [6, 1]}
  - {id: "3", start: [3, 4], goal: [4, 1]}
  - {id: "4", start: [5, 0], goal: [4, 0]}
  - {id: "5", start: [6, 4], goal: [1, 2]}
  - {id: "6", start: [6, 3], goal: [5, 0]}
  - {id: "7", start: [4, 3], goal: [6, 2]}
faults:
  - {kind: duplicate, at: 97, until: 120, probability: 1}
  - {kind: mute, until: 18, area: [[0, 2], [4, 6]]}
  - {kind: crash, target: "2", until: 28}
  - {kind: loss, at: 19, until: 115, probability: 0.8, burst: 20}
