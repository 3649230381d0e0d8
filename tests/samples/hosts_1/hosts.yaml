# For scenarios/examples/doorway.yaml. The keys beside it are samples, and guard nothing.
version: 1
key: desk.key
timeout: 2.5
hosts:
  - {name: north, address: "127.0.0.1:7400", key: north.pub}
  - {name: south, address: "[::1]:7401", key: desk.pub, robots: [courier, arbiter]}
