version: 1
study: faults
sites:
  - {node: site-a, dataset: filled, file: filled-a.gsr}
models:
  - {name: main, formula: died ~ age + arm, family: binomial, draws: 50}
