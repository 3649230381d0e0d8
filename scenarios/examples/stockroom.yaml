# A hall, three aisles that are one robot wide, and a blind alcove in which two robots idle.
# `fleetpact partition` shows which way each aisle flows.
version: 1
map:
  boundary: [[0, 0], [14, 0], [14, 3.6], [17, 3.6], [17, 4.4], [14, 4.4], [14, 8], [0, 8]]
  obstacles:
    - [[3, 0.8], [8, 0.8], [8, 3.6], [3, 3.6]]
    - [[3, 4.4], [8, 4.4], [8, 7.2], [3, 7.2]]
method: pact
hold_goals: false
options: {stay: 1}
robots:
  - {id: picker-1, start: [1, 1], goals: [[5.5, 4], [12, 7], [1, 6]]}
  - {id: picker-2, start: [1, 7], goals: [[6, 0.4], [12, 1], [4, 7.6]]}
  - {id: picker-3, start: [10, 1], goals: [[1.5, 4], [13, 6], [7, 4]]}
  - {id: picker-4, start: [10, 7], goals: [[1, 1], [5, 7.6], [11, 2]]}
  - {id: cleaner, start: [12, 4], goals: [[16.5, 4], [1, 3]]}
  - {id: spare-1, start: [15, 4]}
  - {id: spare-2, start: [16.5, 4]}
  - {id: spare-3, start: [4.5, 4]}
