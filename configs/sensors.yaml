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
  noise_sd: 0.4              # from the sensors' data sheet, or from a calibration
bank: {kind: pyramid}
subband:
  highpass: {kind: garrote}
sweep:                       # the output names the threshold that gains most
  subband.highpass.sigmas: [0.5, 1, 1.5, 2, 3]
