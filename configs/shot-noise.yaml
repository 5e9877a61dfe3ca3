# Shots of random size hit the high-pass values of some agents. With parity repair
# the agents, who are told nothing, find them and take them out again.
title: Shot noise, with and without repair
repeats: 10   # run every point on ten random graphs
graph: {kind: rgg, vertices: 1024}
signal: {kind: strips}
noise: {level: 1/8}
subband: {highpass: {kind: hard, noise_multiple: 3}}   # the paper's threshold
faults:
  shot:
    - {amplitude: [-5, 5], target: highpass}
  affected_level: 1e-3   # count the vertices that change by more than this
sweep:
  faults.repair: [none, parity]
  faults.shot.0.fraction: [0.005, 0.01, 0.02, 0.05, 0.1]
