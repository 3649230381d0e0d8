# A member that misses a verdict keeps its promise for long when few messages get through. That is not being stuck.
version: 1
method: discof
arbiter: local
seed: 9449
tick: 0.1
max_ticks: 2500000
hold_goals: true
radio: {range: 3, rounds: 64, loss: 0.8, latency: 0.8}
options: {resort: "push-and-pull"}
map:
  grid:
    - "....."
    - ".@@@."
    - "....."
robots:
  - {id: "0", start: [0, 1], goal: [3, 0]}
  - {id: "1", start: [2, 0], goal: [4, 1]}
  - {id: "2", start: [4, 1], goal: [1, 0], depart: 7}
  - {id: "3", start: [3, 0], goal: [4, 2]}
  - {id: "4", start: [1, 0], goals: [[4, 0], [1, 0], [4, 0]]}
  - {id: "5", start: [0, 2]}
