# Six unlike robots cross a room that none of them has seen before, and never say a word.
version: 1
method: cocktail
map:
  boundary: [[0, 0], [16, 0], [16, 12], [0, 12]]
  obstacles:
    - [[3, 7], [6, 7], [6, 10], [5.5, 10], [5.5, 7.5], [3, 7.5]]
    - [[10, 2.5], [12.5, 3], [11, 5]]
    - [[10.5, 8], [12, 7.5], [13, 8.8], [11.8, 10], [10.4, 9.4]]
    - [[4, 3], [6, 3], [6, 4], [4, 4]]
robots:
  - {id: host, start: [1, 6], goal: [15, 6]}
  - {id: myopic, start: [15, 6], goal: [1, 6], sensing: 0.3}
  - {id: waiter, start: [1, 11], goal: [15, 1], speed: 1.6, sensing: 4, accel: 3}
  - {id: dreamer, start: [8, 1], goal: [8, 11], radius: 0.45, cycle: 4}
  - id: trolley
    start: [15, 11]
    goal: [1, 1]
    speed: 0.7
    footprint: [[-0.6, -0.3], [0.6, -0.3], [0.6, 0.3], [-0.6, 0.3]]
  - id: armchair
    start: [8, 11]
    goal: [8, 1]
    speed: 0.5
    footprint: [[-0.5, -0.4], [0.5, -0.4], [0.5, 0.4], [0.25, 0.4], [0.25, -0.1], [-0.25, -0.1], [-0.25, 0.4], [-0.5, 0.4]]
