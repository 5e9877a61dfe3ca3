# Table I of the paper: Algorithm 1 on the Minnesota road network.
title: Table I, the error after each iteration
trials: 50
graph:
  kind: file
  path: minnesota.mtx
  fallback: minnesota.mat
  add_edges: [[349, 355]]   # the paper's graph is connected; the published one is not
  source: >
    The Minnesota road network is part of David Gleich's MatlabBGL. Download it as
    Gleich/minnesota from the SuiteSparse Matrix Collection, in Matrix Market or MATLAB form.
signal: {kind: uniform}
bank: {scaling: none}
solver: {stop: fixed, max_iterations: 14}
sweep:
  bank.order: [1, 2]
  solver.radius: [0, 1, 2, 3, 4, 6]
published:
  - {label: "n=1, r=0", where: {bank.order: 1, solver.radius: 0}, field: error, source: &source "Jiang, Cheng and Sun, Table I",
     over: iteration, at: [1, 2, 3, 4, 5, 10], values: [0.4155, 0.1355, 0.0547, 0.0226, 0.0098, 0.0002]}
  - {label: "n=1, r=1", where: {bank.order: 1, solver.radius: 1}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 5, 10], values: [0.2220, 0.0238, 0.0039, 0.0006, 0.0000, 0.0000]}
  - {label: "n=1, r=2", where: {bank.order: 1, solver.radius: 2}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 5, 10], values: [0.0375, 0.0007, 0.0000, 0.0000, 0.0000, 0.0000]}
  - {label: "n=1, r=3", where: {bank.order: 1, solver.radius: 3}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 5, 10], values: [0.0160, 0.0001, 0.0000, 0.0000, 0.0000, 0.0000]}
  - {label: "n=1, r=4", where: {bank.order: 1, solver.radius: 4}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 5, 10], values: [0.0033, 0.0000, 0.0000, 0.0000, 0.0000, 0.0000]}
  - {label: "n=1, r=6", where: {bank.order: 1, solver.radius: 6}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 5, 10], values: [0.0003, 0.0000, 0.0000, 0.0000, 0.0000, 0.0000]}
  - {label: "n=2, r=0", where: {bank.order: 2, solver.radius: 0}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 5, 7, 10, 14], values: [1.1988, 1.1662, 1.4550, 1.4697, 2.5386, 4.7083, 12.7921, 52.4168]}
  - {label: "n=2, r=1", where: {bank.order: 2, solver.radius: 1}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 5, 7, 10, 14], values: [0.6563, 0.2315, 0.1162, 0.0567, 0.0296, 0.0082, 0.0013, 0.0001]}
  - {label: "n=2, r=2", where: {bank.order: 2, solver.radius: 2}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 5, 7, 10, 14], values: [0.3187, 0.0518, 0.0125, 0.0026, 0.0006, 0.0000, 0.0000, 0.0000]}
  - {label: "n=2, r=3", where: {bank.order: 2, solver.radius: 3}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 5, 7, 10, 14], values: [0.1523, 0.0136, 0.0017, 0.0002, 0.0000, 0.0000, 0.0000, 0.0000]}
  - {label: "n=2, r=4", where: {bank.order: 2, solver.radius: 4}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 5, 7, 10, 14], values: [0.0725, 0.0029, 0.0002, 0.0000, 0.0000, 0.0000, 0.0000, 0.0000]}
  - {label: "n=2, r=6", where: {bank.order: 2, solver.radius: 6}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 5, 7, 10, 14], values: [0.0178, 0.0002, 0.0000, 0.0000, 0.0000, 0.0000, 0.0000, 0.0000]}
