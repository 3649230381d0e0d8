# A hundred robots, drawn from the seed, each fetch something from among the racks and bring it back.
version: 1
map: warehouse.map
robots: 100
defaults: {trips: 2}
