# A fifth of the agents die and stop relaying. How much of the recovery is owed to
# free, instant rerouting?
title: Recovery with and without detours
graph: {kind: rgg, vertices: 500}
signal: {kind: strips}
noise: {level: 1/8}
subband: {highpass: {kind: hard, noise_multiple: 3}}   # the paper's threshold
solver: {radius: 2}
faults:
  recovery: erasure
  crash: [{fraction: 0.2, relays: false}]
sweep:
  network:
    - {routing: adaptive}   # the shortest route that works
    - {max_detour: 0}       # the same, but no longer than any fault-free route
    - {routing: fixed}      # the usual route, or none
