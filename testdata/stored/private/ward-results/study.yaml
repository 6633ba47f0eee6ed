version: 2
study: ward
data:
  columns:
    age: {bottom: 18, top: 105}
    sex: {levels: [female, male]}
    died: {bottom: 0, top: 1}
sites:
  - {node: north, file: north.gsr}
  - {node: south, file: south.gsr}
models:
  - {name: main, formula: died ~ age + sex, family: binomial}
