# The leader passes a member that has yet to hear of the plan, and must wait for it to join.
version: 1
method: discof
arbiter: local
seed: 560186
tick: 0.1
max_ticks: 15000
hold_goals: true
radio: {range: 2, rounds: 16, loss: 0, latency: 0.8}
map:
  grid:
    - "..@.."
    - "....."
    - ".@@@@"
    - "....."
    - "..@.."
robots:
  - {id: "0", start: [4, 1]}
  - {id: "1", start: [3, 1]}
  - {id: "2", start: [2, 3], goal: [3, 3], depart: 18}
  - {id: "3", start: [1, 1], goal: [3, 1]}
  - {id: "4", start: [0, 4], goal: [1, 4]}
  - {id: "5", start: [1, 4], goals: [[3, 0], [1, 4], [3, 0]]}
  - {id: "6", start: [0, 1], goal: [4, 1]}
  - {id: "7", start: [4, 4], goal: [4, 0]}
  - {id: "8", start: [0, 3], goal: [4, 3]}
faults:
  - {kind: crash, target: "5", until: 1518}
