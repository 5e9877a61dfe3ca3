# Two days of measured links among 50 motes of the FIT IoT-LAB in Grenoble, from the file as
# it is published. How much does routing by the links' qualities save?
title: Measured links of the Grenoble testbed
repeats: 5
accuracy: 1e-4
graph:
  path: grenoble.k7.gz
  source: It is Inria's, in the folder traces of the 6TiSCH simulator; see atiselsts/6tisch-simulator on GitHub.
  skip: 1                # a line of JSON
  where: {channel: 11}   # of the 16 that were measured
  quality: pdr
network:
  loss_bytes: 100        # the length of the frames that were measured
  frame: 127
  retries: 7             # the most that IEEE 802.15.4 allows
solver: {radius: 1, tolerance: 1e-5, updates: totals}
sweep:
  graph.min_quality: [0, 0.1]
  network.routing: [adaptive, least-tries]
