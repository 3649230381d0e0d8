# Two forklifts and a tug keep to fixed routes through one lane, and a cart plans its own way across it.
# The lane is longer than the radio's range, so the oncoming robots meet inside it and one side backs out.
# With --arbiter central they wait outside instead.
version: 1
method: precedence
map:
  boundary: [[0, 0], [44, 0], [44, 16], [0, 16]]
  obstacles:
    - [[10, 0], [20, 0], [20, 6.8], [10, 6.8]]
    - [[23, 0], [34, 0], [34, 6.8], [23, 6.8]]
    - [[10, 9.2], [20, 9.2], [20, 16], [10, 16]]
    - [[23, 9.2], [34, 9.2], [34, 16], [23, 16]]
radio: {range: 12}
defaults: {radius: 0.5, speed: 2, accel: 1}
robots:
  - id: forklift-1
    footprint: [[-0.5, -0.5], [1.3, -0.5], [1.3, 0.5], [-0.5, 0.5]]
    start: [3, 12]
    route: [[7, 8], [37, 8]]
    goal: [41, 12]
  - id: forklift-2
    footprint: [[-0.5, -0.5], [1.3, -0.5], [1.3, 0.5], [-0.5, 0.5]]
    start: [2, 8]
    route: []
    goal: [41, 8]
  - {id: tug, start: [41, 3], route: [[37, 8], [7, 8]], goal: [3, 3], depart: 40}
  - {id: cart, radius: 0.35, speed: 1, start: [21.5, 1], goal: [21.5, 15], trips: 3}
