# One agent's high-pass value is wrong by 1. How far does the damage reach?
title: The reach of a shot
graph: {kind: rgg, vertices: 4096}
signal: {kind: strips}
bank: {scaling: none}
faults:
  shot:
    - {vertices: [1908], amplitude: 1, target: highpass}   # near the middle
  affected_level: 1e-3   # count the vertices that change by more than this
sweep:
  bank.synthesis: [bezout, least-squares]
  bank.order: [1, 2]
