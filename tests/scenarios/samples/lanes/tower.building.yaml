levels:
  Ground:
    fiducials: [[0, 0, a], [100, 0, b]]
    measurements:
      - [0, 1, {distance: [3, 5]}]
    vertices:
      - [0, 0, 0, ""]
      - [100, 0, 0, ""]
      - [20, 40, 0, Plug, {is_charger: [4, true], is_parking_spot: [4, true]}]
      - [80, 40, 0, ""]
      - [80, 100, 0, Plug, {is_charger: [4, false], pickup_dispenser: [1, tap]}]
    lanes:
      - [2, 3, {bidirectional: [4, true], graph_idx: [2, 0], speed_limit: [3, 0]}]
      - [3, 4, {bidirectional: [4, false], graph_idx: [2, 0], speed_limit: [3, 0.4], mutex: [1, Hatch]}]
      - [0, 3, {graph_idx: [2, 3]}]
    walls:
      - [0, 1, {}]
  Attic:
    fiducials: [[10, 10, a], [60, 10, b]]
    vertices: [[0, 0, 0, ""], [30, 0, 0, ""]]
    lanes:
      - [0, 1, {graph_idx: [2, 1]}]
lifts: {Goods: {}}
