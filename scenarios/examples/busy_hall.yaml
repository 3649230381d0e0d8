# People crowd one part of a hall, where a robot is held up in 85% of its steps. Elsewhere it is 5%.
version: 1
method: rmtrack
map:
  boundary: [[0, 0], [28, 0], [28, 20], [0, 20]]
  obstacles:
    - [[5, 4], [8, 4], [8, 7], [5, 7]]
    - [[5, 13], [8, 13], [8, 16], [5, 16]]
    - [[20, 3], [23, 3], [23, 6], [20, 6]]
tick: 0.2
radio: {range: 35}
defaults: {radius: 0.4, speed: 1}
robots: 20
faults:
  - {kind: stall, probability: 0.05}
  - {kind: stall, probability: 0.85, area: [[15, 9], [24, 17]]}
