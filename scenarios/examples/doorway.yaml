# Two rooms share one door, and a robot with nothing to do stands in it.
version: 1
map:
  grid:
    - ".....@....."
    - ".....@....."
    - "..........."
    - ".....@....."
    - ".....@....."
robots:
  - {id: shuttle, start: [0, 0], goal: [10, 0], trips: 3}
  - {id: courier, start: [10, 4], goals: [[0, 4], [8, 1], [2, 3]]}
  - {id: latecomer, start: [9, 2], goal: [1, 2], depart: 12}
  - {id: idler, start: [5, 2]}
