# Algorithm 1 with a synchronizer, which makes every iteration wait for the slowest agent,
# and with none, where each agent acts on its own timer.
title: Agents on their own clocks
repeats: 5
graph: {kind: rgg, vertices: 1024}
solver: {radius: 1, tolerance: 1e-6}
network:
  clocks:
    spread: 0.2       # each period is off by up to 20%
    slow_factor: 10   # and some agents are ten times slower
sweep:
  solver.kind: [local, async]
  network.clocks.slow_fraction: [0, 0.05]
