# Robots that never rest: each gets a new goal among the racks as soon as it has reached the last.
version: 1
map: warehouse.map
robots: 150
duration: 250
defaults: {goals: random}
