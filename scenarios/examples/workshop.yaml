# Five robots change halls on a ROS map, and one of them is a cart. Try it with --method precedence.
version: 1
map: maps/workshop.yaml
radio: {range: 6}
defaults: {radius: 0.25, speed: 1, accel: 2}
robots:
  - {id: cart, start: [1.2, 4], goal: [12.5, 1.2], footprint: [[-0.15, -0.15], [0.25, -0.15], [0.25, 0.15], [-0.15, 0.15]]}
  - {id: a, start: [1, 1], goal: [9, 7]}
  - {id: b, start: [1, 7], goal: [12.8, 4.6]}
  - {id: c, start: [12.8, 3], goal: [3.4, 3.9]}
  - {id: d, start: [10.4, 6.8], goal: [3.4, 1]}
