# How much of the network goes on denoising as agents die? They die after the analysis
# and forward nothing. With recovery "none" the others take what the dead held for zero,
# as in the paper. With "erasure" they notice the silence, and restore it.
# A vertex is intact if its value is what it would have been had nobody died.
title: What agent failure leaves intact
repeats: 24   # graphs, each with its own dead
graph: {kind: rgg, vertices: 200}
signal: {kind: strips}
noise: {level: 1/8}
subband: {highpass: {kind: hard, noise_multiple: 3}}   # the paper's threshold
solver: {radius: 2, tolerance: 1e-6}
faults:
  crash:
    - {at: synthesis, relays: false}
sweep:
  faults.recovery: [none, erasure]
  faults.crash.0:
    - {fraction: 0.02}
    - {fraction: 0.1}
    - {fraction: 0.2}
    - {fraction: 0.3}
    - {region: {hops: 2}}   # an outage: all within two hops of a random vertex
