# Which solver and radius should a real network run, and how long do its batteries last?
# Times are in seconds. The sources are IEEE 802.15.4 at 2.4 GHz, and the data sheet of
# Texas Instruments' CC2420 at 3 V. The other figures are assumptions, and say so.
title: What to deploy on an IEEE 802.15.4 radio
repeats: 10
accuracy: 1e-6   # which every solver must reach
graph: {kind: rgg, vertices: 1024}
network:
  bitrate: 250000    # the standard's, so a byte takes 32 µs
  frame: 127         # the standard's longest
  overhead: 5        # by which its preamble and headers exceed ours
  gap: 0.000832      # its turnaround of 192 µs, and its spacing of 640
  retries: 3         # the standard's default
  channel: shared
  delivery: broadcast   # one transmission serves all neighbours, but is not retried
  latency: 0.002     # about one try of a lone message, and its acknowledgement
  link_loss: 0.01    # assumed, for a lone message; a full frame loses 5%
  energy:
    send: 1.67       # µJ a byte, at the CC2420's 17.4 mA
    receive: 1.8     # at its 18.8 mA
    idle: 56400      # µJ a second, for it draws as much to listen
    interval: 600    # assumed: one reading in ten minutes
    sleep: 60        # µJ a second between them, at the CC2420's 20 µA
    battery: 20000   # J, assumed: 1,850 mAh from two AA cells
solver:
  tolerance: 1e-6
  updates: totals    # so that losses do no harm
sweep:
  solver:
    - {radius: 0}
    - {radius: 0, damping: 0.75}   # see sdnsim inspect
    - {radius: 1}
    - {radius: 2}
    - {kind: chebyshev}
