seed: 1
graph:
  path: inputs/g.csv
  weights: ignore
signal:
  kind: readings
  path: inputs/r.csv
subband:
  highpass:
    kind: soft
    level: 0.5
  level_decay: 0.4
solver:
  kind: local
  radius: 2
  stop: local
  damping: 1
network:
  loss: 0
  link_loss: 0
  retries: 0
  cut_fraction: 0
  latency: 1
  jitter: 0
  delivery: unicast
  routing: adaptive
  max_detour: 64
  energy:
    send: 1.67
    receive: 1.8
    idle: 0
  overhead: 0
  channel: separate
faults:
  recovery: none
  repair: none
