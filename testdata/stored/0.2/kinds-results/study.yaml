version: 2
study: kinds
sites:
  - {node: imputed, dataset: icu, file: imputed.gsr}
  - {node: noisy, dataset: icu, file: noisy.gsr}
  - {node: large, dataset: icu, file: large.gsr}
models:
  - {name: imputed, formula: died ~ age + marker, family: binomial, sites: [imputed], draws: 200}
  - {name: noisy, formula: died ~ age, family: binomial, sites: [noisy], draws: 200}
  - {name: bundled, formula: died ~ age, family: binomial, sites: [large], draws: 200}
