# Two robots meet head-on in a lane, out of sight of its only bay. One has to back up.
# With --method none they collide.
version: 1
map:
  grid:
    - "@@.@@@@@@@@@@"
    - "............."
radio: {range: 2}
robots:
  - {id: eastbound, start: [0, 1], goal: [12, 1]}
  - {id: westbound, start: [12, 1], goal: [0, 1]}
