seed: 2
graph: {path: minnesota.mtx, add_edges: [[349, 355]]}
solver: {tolerance: 1e-6}
subband: {highpass: {level: 0.3}}
faults: {recovery: erasure, crash: [{fraction: 0.2, relays: false}]}
