# The fleet of warehouse.yaml loses its arbiter for four seconds. Try it with --arbiter central, too.
version: 1
map: warehouse.map
arbiter: hybrid
robots: 100
defaults: {trips: 2}
faults:
  - {kind: crash, target: arbiter, at: 10, until: 50}
