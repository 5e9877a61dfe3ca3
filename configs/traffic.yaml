# What it costs to reach one accuracy: Algorithm 1 at each radius, against the
# Chebyshev solver, which talks only to neighbours but takes more exchanges.
title: Algorithm 1 against the Chebyshev solver
repeats: 10   # run every point on ten random graphs
graph: {kind: rgg, vertices: 1024}
solver:
  tolerance: 1e-6
  max_iterations: 200
sweep:
  bank.order: [1, 2]
  solver:              # a swept section is merged into the one above
    - {radius: 0}      # diverges for order 2
    - {radius: 1}
    - {radius: 2}
    - {radius: 3}
    - {radius: 4}
    - {kind: chebyshev}
