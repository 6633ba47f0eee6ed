version: 1
study: shock
sites:
  - {node: site-a, dataset: shock, file: a.gsr}
  - {node: site-b, dataset: shock, file: b.gsr}
models:
  - {name: main, formula: died ~ age + shock, family: binomial, draws: 100}
