# A robot has to touch a goal in a bay off a one-way loop, where another rests.
version: 1
max_ticks: 1000
map:
  nodes: {a: [0, 0], b: [8, 0], c: [8, 4], d: [0, 4], bay: [2, 6]}
  lanes:
    - {from: a, to: b}
    - {from: b, to: c}
    - {from: c, to: d, speed: 0.5}
    - {from: d, to: a}
    - {from: d, to: bay, two_way: true}
defaults: {radius: 0.2}
robots:
  - {id: visitor, start: b, goals: [bay, b]}
  - {id: resident, start: bay, goal: bay}
