# With no synchronizer, how much of the network stays intact as agents die, at what cost,
# and how soon? Agents on their own clocks must ask each other who is still there. They
# are set beside agents in step, whose synchronizer is free.
title: Recovery with no synchronizer
repeats: 12   # graphs, each with its own dead
graph: {kind: rgg, vertices: 200}
signal: {kind: strips}
noise: {level: 1/8}
subband: {highpass: {kind: hard, noise_multiple: 3}}   # the paper's threshold
solver: {radius: 2, tolerance: 1e-6}
network:
  clocks:
    period: 8     # a shorter one recovers sooner, at more cost
    spread: 0.2   # each agent's is off by up to 20%
faults:
  recovery: erasure
  crash:
    - {at: synthesis, relays: false}
sweep:
  solver.kind: [local, async]
  faults.crash.0.fraction: [0.02, 0.1, 0.2, 0.3]
