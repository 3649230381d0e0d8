# A plan for one robot that only touches its goal leaves others behind, off their goals. The group must remember them.
version: 1
method: discof
arbiter: hybrid
seed: 729349
tick: 0.1
max_ticks: 3000
hold_goals: true
radio: {range: 2, rounds: 64, loss: 0, jitter: 0.1}
options: {resort: "push-and-pull"}
map:
  grid:
    - "...@....."
    - ".@.@.@.@."
    - ".@.@.@.@."
    - ".@@@.@.@@"
    - "...@.@..."
    - "@@.@@@.@."
    - ".@...@.@."
    - ".@@@.@@@."
    - "........."
robots:
  - {id: "1", start: [0, 6], goal: [4, 6]}
  - {id: "2", start: [6, 8]}
  - {id: "4", start: [8, 4], goal: [3, 6]}
  - {id: "5", start: [4, 4], goal: [2, 0]}
  - {id: "9", start: [4, 1], goals: [[1, 0], [4, 1], [1, 0]]}
  - {id: "10", start: [8, 8], goal: [2, 1]}
  - {id: "11", start: [1, 4]}
