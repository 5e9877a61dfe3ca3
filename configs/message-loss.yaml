# The paper's agents send increments, so a lost message is never made good.
# Sending running totals heals the loss, at the price of more traffic.
title: Message loss, with increments and with totals
graph: {kind: rgg, vertices: 4096}
signal: {kind: strips}
noise: {level: 1/8}
subband: {highpass: {kind: hard, noise_multiple: 3}}   # the paper's threshold
solver: {radius: 1}
sweep:
  solver.updates: [increments, totals]
  network.loss: [0, 0.01, 0.05, 0.3]
