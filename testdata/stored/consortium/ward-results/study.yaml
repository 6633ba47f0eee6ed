version: 2
study: ward
data:
  columns:
    age: {unit: years, bottom: 18, top: 105}
    sex: {levels: [female, male]}
    stage: {levels: [I, II, III], ordered: true}
    died: {bottom: 0, top: 1}
sites:
  - {node: north, file: ward.gsr}
models:
  - {name: main, formula: died ~ age + sex + stage, family: binomial}
