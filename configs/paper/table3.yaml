# Table III of the paper: ℓ² SNR in dB on the Minnesota road network.
title: Table III, denoising
trials: 50
graph:
  kind: file
  path: minnesota.mtx
  fallback: minnesota.mat
  add_edges: [[349, 355]]   # the paper's graph is connected; the published one is not
  source: >
    The Minnesota road network is part of David Gleich's MatlabBGL. Download it as
    Gleich/minnesota from the SuiteSparse Matrix Collection, in Matrix Market or MATLAB form.
signal:
  kind: file
  path: minnesota-blocks.csv
  source: >
    This is Narang and Ortega's ±1 signal: min_graph_signal.mat in Maki0806/SGTF_toolbox
    on GitHub, saved as one column of values. To do without it, add --set signal.kind=blocks.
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
  - {label: input, field: snr.input_l2, source: &source "Jiang, Cheng and Sun, Table III",
     over: noise.level, at: *levels, values: [34.89, 28.85, 22.83, 16.82, 10.81, 4.75]}
  - {label: graphBior, where: {bank.kind: graphbior}, field: snr.output_l2, source: *source,
     over: noise.level, at: *levels, values: [34.43, 28.91, 24.06, 18.21, 12.79, 7.39]}
  - {label: OSGFB, where: {bank.kind: osgfb}, field: snr.output_l2, source: *source,
     over: noise.level, at: *levels, values: [38.25, 32.59, 24.44, 16.70, 12.54, 4.69]}
  - {label: PRT, where: {bank.kind: prt}, field: snr.output_l2, source: *source,
     over: noise.level, at: *levels, values: [35.31, 29.41, 23.74, 18.46, 15.45, 12.77]}
  - {label: NSGFB-B1, where: {bank.kind: nsgfb, bank.synthesis: bezout, bank.order: 1}, field: snr.output_l2, source: *source,
     over: noise.level, at: *levels, values: [37.50, 31.45, 25.43, 18.91, 13.18, 7.39]}
  - {label: NSGFB-B2, where: {bank.kind: nsgfb, bank.synthesis: bezout, bank.order: 2}, field: snr.output_l2, source: *source,
     over: noise.level, at: *levels, values: [37.25, 30.74, 24.95, 18.53, 13.32, 7.68]}
  - {label: NSGFB-L1, where: {bank.kind: nsgfb, bank.synthesis: least-squares, bank.order: 1}, field: snr.output_l2, source: *source,
     over: noise.level, at: *levels, values: [38.49, 32.44, 26.42, 19.25, 13.82, 8.34]}
  - {label: NSGFB-L2, where: {bank.kind: nsgfb, bank.synthesis: least-squares, bank.order: 2}, field: snr.output_l2, source: *source,
     over: noise.level, at: *levels, values: [37.25, 30.67, 24.91, 18.16, 13.33, 7.88]}
