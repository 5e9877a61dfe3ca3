# Table II of the paper: Algorithm 1 on a random geometric graph. The paper's
# graph is another draw, so expect its trends and not its digits.
title: Table II, the error after each iteration
trials: 50
graph: {kind: rgg, vertices: 4096}
signal: {kind: uniform}
bank: {scaling: none}
solver: {stop: fixed, max_iterations: 19}
sweep:
  bank.order: [1, 2]
  solver.radius: [0, 1, 2, 3, 4, 5]
published:
  - {label: "n=1, r=0", where: {bank.order: 1, solver.radius: 0}, field: error, source: &source "Jiang, Cheng and Sun, Table II",
     over: iteration, at: [1, 2, 3, 4, 10, 19], values: [0.4182, 0.1963, 0.1143, 0.0699, 0.0050, 0.0001]}
  - {label: "n=1, r=1", where: {bank.order: 1, solver.radius: 1}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 10, 19], values: [0.1301, 0.0083, 0.0008, 0.0000, 0.0000, 0.0000]}
  - {label: "n=1, r=2", where: {bank.order: 1, solver.radius: 2}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 10, 19], values: [0.0156, 0.0002, 0.0000, 0.0000, 0.0000, 0.0000]}
  - {label: "n=1, r=3", where: {bank.order: 1, solver.radius: 3}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 10, 19], values: [0.0035, 0.0000, 0.0000, 0.0000, 0.0000, 0.0000]}
  - {label: "n=1, r=4", where: {bank.order: 1, solver.radius: 4}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 10, 19], values: [0.0006, 0.0000, 0.0000, 0.0000, 0.0000, 0.0000]}
  - {label: "n=1, r=5", where: {bank.order: 1, solver.radius: 5}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 10, 19], values: [0.0001, 0.0000, 0.0000, 0.0000, 0.0000, 0.0000]}
  - {label: "n=2, r=0", where: {bank.order: 2, solver.radius: 0}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 5, 8], values: [1.5267, 2.8586, 6.6794, 16.4089, 40.9430, 672.8632]}
  - {label: "n=2, r=1", where: {bank.order: 2, solver.radius: 1}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 5, 8], values: [0.4674, 0.1098, 0.0374, 0.0121, 0.0041, 0.0002]}
  - {label: "n=2, r=2", where: {bank.order: 2, solver.radius: 2}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 5, 8], values: [0.1487, 0.0120, 0.0014, 0.0002, 0.0000, 0.0000]}
  - {label: "n=2, r=3", where: {bank.order: 2, solver.radius: 3}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 5, 8], values: [0.0437, 0.0011, 0.0000, 0.0000, 0.0000, 0.0000]}
  - {label: "n=2, r=4", where: {bank.order: 2, solver.radius: 4}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 5, 8], values: [0.0159, 0.0001, 0.0000, 0.0000, 0.0000, 0.0000]}
  - {label: "n=2, r=5", where: {bank.order: 2, solver.radius: 5}, field: error, source: *source,
     over: iteration, at: [1, 2, 3, 4, 5, 8], values: [0.0049, 0.0000, 0.0000, 0.0000, 0.0000, 0.0000]}
