# Which solver and radius should a real network run, or would a central sink do better?
# The radio is one of 250 kbit/s, as in IEEE 802.15.4, and times are in seconds.
title: What to deploy on a 250 kbit/s radio
repeats: 10
graph: {kind: rgg, vertices: 1024}
network:
  bitrate: 250000
  latency: 0.002     # for one try on one hop
  link_loss: 0.01
  retries: 3         # after which one hop in 10⁸ still fails
solver:
  tolerance: 1e-6
  updates: totals    # so that even those losses do no harm
sweep:
  solver:
    - {radius: 0}
    - {radius: 0, damping: 0.75}   # see sdnsim inspect
    - {radius: 1}
    - {radius: 2}
    - {kind: chebyshev}
