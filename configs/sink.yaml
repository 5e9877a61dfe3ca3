# From which size of network do the agents beat a central sink? All readings pass through the
# sink's radio, so its load grows with the network, while an agent's does not.
# The radio is that of the example deploy, but it sleeps whenever it is not on the air.
title: Agents against a sink
repeats: 4
accuracy: 1e-3   # which every solver must reach; the agents pay until the tolerance stops them
graph: {kind: knn, k: 6}   # whose degrees are the same at any size
network:
  bitrate: 250000
  frame: 127
  overhead: 5
  gap: 0.000832
  retries: 3
  channel: shared
  latency: 0.002
  link_loss: 0.01
  energy: {idle: 60}
solver: {tolerance: 1e-4, updates: totals}
sweep:
  solver:
    - {radius: 0, damping: 0.75}
    - {kind: chebyshev}
  network.delivery: [unicast, broadcast]
  graph.vertices: [30, 60, 125, 250, 500, 1000, 2000, 4000]
