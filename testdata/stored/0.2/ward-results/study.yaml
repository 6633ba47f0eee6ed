version: 2
study: ward
data:
  columns:
    age: {unit: years, bottom: 18, top: 105}
    sex: {levels: [female, male]}
    died: {bottom: 0, top: 1}
sites: [{node: lead, file: lead.gsr}]
models:
  - {name: main, formula: died ~ age + sex, family: binomial}
