graph: {path: minnesota.mtx, add_edges: [[349,355]]}
solver: {stop: fixed, max_iterations: 1}
sweep: {solver.radius: [0,1,2,3]}
