# What it costs to reach one accuracy: Algorithm 1 at each radius, as the paper writes it
# and at its best damping, against the Chebyshev solver, which talks only to neighbours.
title: Algorithm 1 against the Chebyshev solver
repeats: 5   # run every point on five random graphs
graph: {kind: rgg, vertices: 1024}
accuracy: 1e-5   # each is charged until all its values are this near the solution
solver: {tolerance: 1e-6}
sweep:
  bank.order: [1, 2]
  solver:              # a swept section is merged into the one above
    - {radius: 0}      # diverges for order 2
    # "sdnsim inspect" gives the best damping. From r = 1 on it is within 2% of 1.
    - {radius: 0, damping: 0.75}   # near the best for order 1
    - {radius: 0, damping: 0.4}    # and for order 2
    - {radius: 1}
    - {radius: 2}
    - {radius: 3}
    - {kind: chebyshev}
