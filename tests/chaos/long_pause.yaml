# A robot wakes from a long pause to old mail, and is then left alone with its measure of the radio.
version: 1
method: discof
arbiter: hybrid
seed: 783007
tick: 0.1
max_ticks: 15000
hold_goals: true
radio: {range: 2, rounds: 64, loss: 0.8}
options: {resort: "cheapest"}
map:
  grid:
    - "....."
    - ".@.@."
    - ".@..."
    - ".@@@."
    - "....."
    - ".@.@."
    - ".@.@."
    - ".@.@."
    - "....."
robots:
  - {id: "3", start: [0, 6], goal: [0, 0]}
  - {id: "5", start: [0, 5], goal: [2, 8]}
  - {id: "6", start: [2, 0], goal: [3, 8]}
  - {id: "7", start: [3, 4], goal: [4, 6]}
  - {id: "8", start: [0, 4], goal: [2, 7]}
faults:
  - {kind: loss, at: 355, until: 356, probability: 1}
  - {kind: pause, target: "3", until: 280}
  - {kind: delay, at: 952, until: 2258, probability: 1, ticks: 3}
  - {kind: crash, target: arbiter, at: 1290, until: 1936}
