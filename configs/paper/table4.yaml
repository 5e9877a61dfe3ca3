# Table IV of the paper: ℓ² SNR in dB on a random geometric graph. The paper's
# graph is another draw, so the figures agree only roughly.
title: Table IV, denoising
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
  - {label: input, field: snr.input_l2, source: &source "Jiang, Cheng and Sun, Table IV",
     over: noise.level, at: *levels, values: [35.06, 29.04, 23.02, 17.01, 10.97, 4.95]}
  - {label: graphBior, where: {bank.kind: graphbior}, field: snr.output_l2, source: *source,
     over: noise.level, at: *levels, values: [33.82, 28.61, 23.27, 18.20, 13.21, 8.34]}
  - {label: OSGFB, where: {bank.kind: osgfb}, field: snr.output_l2, source: *source,
     over: noise.level, at: *levels, values: [31.69, 26.37, 20.79, 16.40, 13.40, 11.13]}
  - {label: PRT, where: {bank.kind: prt}, field: snr.output_l2, source: *source,
     over: noise.level, at: *levels, values: [32.89, 27.51, 22.44, 17.70, 14.21, 11.81]}
  - {label: NSGFB-B1, where: {bank.kind: nsgfb, bank.synthesis: bezout, bank.order: 1}, field: snr.output_l2, source: *source,
     over: noise.level, at: *levels, values: [37.43, 31.40, 25.34, 19.31, 13.47, 7.62]}
  - {label: NSGFB-B2, where: {bank.kind: nsgfb, bank.synthesis: bezout, bank.order: 2}, field: snr.output_l2, source: *source,
     over: noise.level, at: *levels, values: [36.65, 30.63, 24.89, 19.37, 13.80, 8.25]}
  - {label: NSGFB-L1, where: {bank.kind: nsgfb, bank.synthesis: least-squares, bank.order: 1}, field: snr.output_l2, source: *source,
     over: noise.level, at: *levels, values: [38.86, 32.87, 26.61, 20.45, 14.91, 9.40]}
  - {label: NSGFB-L2, where: {bank.kind: nsgfb, bank.synthesis: least-squares, bank.order: 2}, field: snr.output_l2, source: *source,
     over: noise.level, at: *levels, values: [36.08, 29.97, 24.27, 19.16, 13.92, 9.05]}
