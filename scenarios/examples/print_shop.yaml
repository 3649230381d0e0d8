# Twenty minutes of work on a site's own lanes: paper goes to a press, to the bindery, and out through a door.
map: maps/print_shop.xml
method: precedence
duration: 12000
defaults: {radius: 0.4, speed: 1.5, accel: 1}
stations:
  - {id: Paper, dwell: 3}
  - {id: Press 1, dwell: 5}
  - {id: Press 2, dwell: 5}
  - {id: Bindery, dwell: 3}
  - {id: Dispatch, dwell: 2}
robots:
  - {id: a, start: Park 1}
  - {id: b, start: Park 2}
  - {id: c, start: Park 3}
  - {id: d, start: Park 4}
jobs: {rate: 90, stops: [[Paper], [Press 1, Press 2], [Bindery, Dispatch]]}
