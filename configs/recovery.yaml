# Some agents die after the analysis, and their subbands are lost. With
# recovery "none" the others take those for zero, as in the paper. With
# "erasure" they notice the silence, and work the subbands out again from the
# readings that they have heard. Compare the gains and the transmissions.
title: Dead agents, with and without recovery
repeats: 10   # run every point on ten random graphs
graph: {kind: rgg, vertices: 1024}
signal: {kind: strips}
noise: {level: 1/8}
subband: {highpass: {kind: hard, noise_multiple: 3}}   # the paper's threshold
solver: {radius: 2}
faults:
  crash:
    - {at: synthesis, relays: true}   # the dead still forward messages
sweep:
  faults.recovery: [none, erasure]
  faults.crash.0.fraction: [0.01, 0.05, 0.2]
