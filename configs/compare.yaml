# The paper's seven denoisers and the pyramid, on one noisy signal: what each gains,
# what it costs, and where it errs.
title: Eight denoisers compared
trials: 10
graph: {kind: rgg, vertices: 4096}
signal: {kind: strips}
noise: {kind: uniform, level: 1/8}
subband:
  highpass: {kind: hard, noise_multiple: 3}
sweep:
  case:
    - {name: NSGFB-B1, bank: {synthesis: bezout, order: 1}}
    - {name: NSGFB-B2, bank: {synthesis: bezout, order: 2}}
    - {name: NSGFB-L1, bank: {order: 1}, solver: {tolerance: 1e-6}}
    - {name: NSGFB-L2, bank: {order: 2}, solver: {tolerance: 1e-6}}
    # The settings of these three were found by matching the paper's Table III.
    - {name: graphBior, bank: {kind: graphbior}}
    - {name: OSGFB, bank: {kind: osgfb}}
    - {name: PRT, bank: {kind: prt}}
    - name: pyramid
      bank: {kind: pyramid}
      subband: {highpass: {kind: garrote, sigmas: 1.7, noise_multiple: null}}
