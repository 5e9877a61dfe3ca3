# Denoise the readings of a sensor network with Algorithm 1, and see what
# each radius costs. docs/scenario.md lists every key.
title: Denoising, and the traffic of each radius
graph:
  kind: rgg          # random points in the unit square, joined within √(2/N)
  vertices: 4096
signal: {kind: strips}            # smooth, but for a few jumps
noise: {kind: uniform, level: 1/8}
bank:
  order: 1           # the spline bank (I − L/2)ⁿ, (L/2)ⁿ with n = 1
subband:
  highpass: {kind: hard, noise_multiple: 3}   # differences below 3 × noise.level count as noise
solver:
  stop: local        # an agent sleeps once no change near it exceeds 1e-9 of the signal
sweep:
  solver.radius: [0, 1, 2, 3, 4]   # r = 0 is the Jacobi method
