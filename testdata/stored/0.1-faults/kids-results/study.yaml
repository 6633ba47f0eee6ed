version: 1
study: faults
sites:
  - {node: site-a, dataset: kids, file: kids-a.gsr}
  - {node: site-b, dataset: kids, file: kids-b.gsr}
models:
  - {name: levels, formula: died ~ age + kids, family: binomial, draws: 50}
  - {name: products, formula: "died ~ age:stay + age:sex", family: binomial, draws: 50}
