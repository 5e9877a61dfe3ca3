seed: 1
graph:
  kind: ring
  vertices: 6
bank:
  synthesis: least-squares
  lift: true
  scaling: degree
  levels: 1
subband:
  level_decay: 0.4
solver:
  kind: local
  radius: 1
  tolerance: 1e-9
  max_iterations: 3
  stop: fixed
  damping: 1
network:
  loss: 0
  link_loss: 0
  cut_fraction: 0
  latency: 1
  jitter: 0
  delivery: unicast
  max_detour: 64
faults:
  crash:
    - {vertices: [2], at: synthesis, relays: true}
  recovery: none
  affected_level: 1e-3
sweep:
  faults.recovery: [none, erasure]
