# A map in the format of ROS's map_server: two halls with two doors between them.
image: workshop.pgm
resolution: 0.1
origin: [0, 0, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
