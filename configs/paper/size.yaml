# The paper's error bounds do not depend on the size of the graph, so the SNR
# should stay about the same as the network grows.
title: The SNR against the size of the network
trials: 10
graph: {kind: rgg}
signal: {kind: strips}
noise: {kind: uniform, level: 1/8}
subband:
  highpass: {kind: hard, noise_multiple: 3}
solver: {radius: 1, tolerance: 1e-6}
sweep:
  graph.vertices: [1024, 4096, 16384, 65536]
