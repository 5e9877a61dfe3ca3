# Reconstruct a random signal from its subbands with Algorithm 1, and see what
# each radius costs. docs/scenario.md lists every key.
title: Traffic against the radius
graph:
  kind: rgg          # random points in the unit square, joined within √(2/N)
  vertices: 4096
bank:
  order: 1           # the spline bank (I − L/2)ⁿ, (L/2)ⁿ with n = 1
solver:
  stop: local        # an agent sleeps once no change near it exceeds 1e-9 of the signal
sweep:
  solver.radius: [0, 1, 2, 3, 4]   # r = 0 is the Jacobi method
