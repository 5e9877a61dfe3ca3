# From a table of positions and readings to denoised values. sensors.csv is
# synthetic: a warm patch on a gradient, with Gaussian noise of 0.4 degrees.
title: Denoising a field of temperature sensors
graph:
  kind: knn                  # join each sensor to its k nearest
  k: 6
  coordinates: sensors.csv   # the columns id, x and y
signal:
  kind: readings             # measured values: there is no clean truth
  path: sensors.csv          # every other column is a trial
bank: {levels: 3}
subband:
  highpass: {kind: hard, level: 1.5}   # about four times the noise
faults:
  recovery: erasure          # work round the sensors that have no reading
