# Denoise a piecewise smooth signal by thresholding the high-pass subband.
title: Denoising with one to four levels
trials: 10
graph: {kind: rgg, vertices: 4096}
signal: {kind: strips}
noise: {kind: uniform}
subband:
  highpass: {kind: hard, noise_multiple: 3}   # the threshold is 3 × noise.level
  level_decay: 0.4                            # and 0.4 of that at each further level
solver: {radius: 1, tolerance: 1e-6}
sweep:
  bank.levels: [1, 2, 4]
  noise.level: [1/16, 1/4, 1/2]
