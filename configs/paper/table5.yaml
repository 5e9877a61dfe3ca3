# Table V of the paper: ℓ∞ SNR in dB on a random geometric graph. The paper's
# graph is another draw, so the figures agree only roughly.
title: Table V, denoising
trials: 50
graph: {kind: rgg, vertices: 4096}
signal: {kind: strips}
noise: {kind: uniform}
subband:
  highpass: {kind: hard, noise_multiple: 3}
solver: {radius: 2, tolerance: 1e-6}
sweep:
  case:
    - {name: NSGFB-B1, bank: {synthesis: bezout, order: 1}}
    - {name: NSGFB-B2, bank: {synthesis: bezout, order: 2}}
    - {name: NSGFB-L1, bank: {synthesis: least-squares, order: 1}}
    - {name: NSGFB-L2, bank: {synthesis: least-squares, order: 2}}
    # The paper gives no settings for these. They were found by matching Table III.
    - {name: graphBior, bank: {kind: graphbior}}
    - {name: OSGFB, bank: {kind: osgfb}}
    - {name: PRT, bank: {kind: prt}}
  noise.level: &levels [1/32, 1/16, 1/8, 1/4, 1/2, 1]
published:
  - {label: input, field: snr.input_linf, source: &source "Jiang, Cheng and Sun, Table V",
     over: noise.level, at: *levels, values: [34.90, 28.88, 22.85, 16.83, 10.81, 4.79]}
  - {label: graphBior, where: {bank.kind: graphbior}, field: snr.output_linf, source: *source,
     over: noise.level, at: *levels, values: [23.45, 17.28, 11.12, 5.34, 0.32, -4.00]}
  - {label: OSGFB, where: {bank.kind: osgfb}, field: snr.output_linf, source: *source,
     over: noise.level, at: *levels, values: [20.59, 14.32, 6.83, 0.99, -1.99, -2.71]}
  - {label: PRT, where: {bank.kind: prt}, field: snr.output_linf, source: *source,
     over: noise.level, at: *levels, values: [23.24, 17.25, 11.27, 5.43, 0.39, -2.15]}
  - {label: NSGFB-B1, where: {bank.kind: nsgfb, bank.synthesis: bezout, bank.order: 1}, field: snr.output_linf, source: *source,
     over: noise.level, at: *levels, values: [31.84, 25.16, 18.71, 11.05, 6.55, 2.60]}
  - {label: NSGFB-B2, where: {bank.kind: nsgfb, bank.synthesis: bezout, bank.order: 2}, field: snr.output_linf, source: *source,
     over: noise.level, at: *levels, values: [26.86, 20.34, 14.67, 8.32, 3.55, 1.67]}
  - {label: NSGFB-L1, where: {bank.kind: nsgfb, bank.synthesis: least-squares, bank.order: 1}, field: snr.output_linf, source: *source,
     over: noise.level, at: *levels, values: [29.28, 22.70, 16.19, 9.28, 4.08, 0.35]}
  - {label: NSGFB-L2, where: {bank.kind: nsgfb, bank.synthesis: least-squares, bank.order: 2}, field: snr.output_linf, source: *source,
     over: noise.level, at: *levels, values: [24.66, 17.91, 12.27, 6.72, 0.48, -0.52]}
