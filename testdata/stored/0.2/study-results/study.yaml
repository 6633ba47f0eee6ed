version: 1
study: trial
timeout: 60
retries: 1
sites:
  - {node: site-a, dataset: icu}
  - {node: site-b, dataset: icu, file: b.gsr}
models:
  - {name: main, formula: died ~ age + sex + stage, family: binomial, draws: 200, seed: 7}
  - {name: risk, formula: died ~ I(age/10) + marker, family: poisson, link: log, se: robust, variance: analytic, level: 0.9, common-intercept: true}
