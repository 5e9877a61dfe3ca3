title: Grenoble deploy
repeats: 5
accuracy: 1e-3
graph: {path: grenoble.k7.gz, skip: 1, where: {channel: 11}, quality: pdr, min_quality: 0.1}
network:
  bitrate: 250000
  frame: 127
  loss_bytes: 100
  overhead: 31
  retries: 3
  channel: shared
  routing: least-tries
  latency: 0.002
  energy: {idle: 60, battery: 20000}
solver: {tolerance: 1e-4, updates: totals}
sweep:
  network.delivery: [unicast, broadcast]
  solver: [{radius: 0, damping: 0.75}, {radius: 1}, {radius: 2}, {kind: chebyshev}]
