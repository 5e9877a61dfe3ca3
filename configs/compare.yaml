# Nine denoisers on one noisy signal: what each gains, what it costs, and where it errs.
# Much of a denoiser's lead is its threshold rule, so each gets both rules.
title: Nine denoisers compared
repeats: 4
trials: 2
graph: {kind: rgg, vertices: 4096}
signal: {kind: strips}
noise: {kind: uniform, level: 1/8}
sweep:
  subband.highpass:
    - {kind: hard, noise_multiple: 3}   # the paper's rule
    - {kind: garrote, sigmas: 1.7}      # this one was tuned on the pyramid
  case:
    - {name: NSGFB-B1, bank: {synthesis: bezout, order: 1}}
    - {name: NSGFB-B2, bank: {synthesis: bezout, order: 2}}
    # Least squares is priced by its cheapest solver, at the accuracy that denoising needs.
    - {name: NSGFB-L1, solver: &cheapest {kind: chebyshev, tolerance: 1e-2}}
    - {name: NSGFB-L2, bank: {order: 2}, solver: *cheapest}
    - {name: NSGFB-L1x4, bank: {levels: 4}, solver: *cheapest}
    # The settings of these three were found by matching the paper's Table III.
    - {name: graphBior, bank: {kind: graphbior}}
    - {name: OSGFB, bank: {kind: osgfb}}
    - {name: PRT, bank: {kind: prt}}
    - {name: pyramid, bank: {kind: pyramid}}
