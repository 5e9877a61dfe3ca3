# How many agents can die before the rest no longer recover? They die after the
# analysis and forward nothing. The others notice the silence, and solve without
# them. A trial recovers if every value that the data still determines is right.
title: Where recovery from agent failure gives way
repeats: 8   # graphs
trials: 3    # sets of dead agents on each
graph: {kind: rgg, vertices: 200}
signal: {kind: strips}
solver: {tolerance: 1e-6}
faults:
  recovery: erasure
  crash:
    - {at: synthesis, relays: false}
sweep:
  solver.radius: [1, 2, 3]
  faults.crash.0.fraction: [0.02, 0.1, 0.2, 0.3]
