# Six robots carry parcels from four racks to two packing benches in nooks, and park when there is no work.
version: 1
map:
  grid:
    - "@@@@.@@@@@@.@@@@"
    - "................"
    - "................"
    - "................"
    - "..@@@@....@@@@.."
    - "................"
    - "................"
    - "..@@@@....@@@@.."
    - "................"
    - "................"
stations:
  - {id: rack1, at: [3, 5], dwell: 0.4}
  - {id: rack2, at: [12, 5], dwell: 0.4}
  - {id: rack3, at: [4, 8], dwell: 0.4}
  - {id: rack4, at: [11, 8], dwell: 0.4}
  - {id: west, at: [4, 0], dwell: 0.6}
  - {id: east, at: [11, 0], dwell: 0.6}
  - {id: bay1, at: [0, 9], kind: park}
  - {id: bay2, at: [2, 9], kind: park}
  - {id: bay3, at: [7, 9], kind: park}
  - {id: bay4, at: [9, 9], kind: park}
  - {id: bay5, at: [13, 9], kind: park}
  - {id: bay6, at: [15, 9], kind: park}
robots:
  - {id: a, start: bay1}
  - {id: b, start: bay2}
  - {id: c, start: bay3}
  - {id: d, start: bay4}
  - {id: e, start: bay5}
  - {id: f, start: bay6}
jobs:
  rate: 4000
  count: 40
  stops: [[rack1, rack2, rack3, rack4], [west, east]]
