version: 2
study: ward
data:
  dataset: ward
  columns:
    age: {label: Age, unit: years, bottom: 18, top: 105}
    sex: {levels: [female, male]}
    stage: {levels: [I, II, III], ordered: true}
    marker: {type: number}
    died: {levels: [no, yes]}
sites:
  - {node: north, file: north.gsr}
  - {node: south, file: south.gsr}
  - {node: west, file: west.gsr}
models:
  - {name: main, formula: died ~ age + sex + stage, family: binomial}
  - {name: marker, formula: died ~ age + log(marker), family: binomial, sites: [north, south]}
  - {name: curved, formula: "died ~ ns(age, df = 3) + sex * stage", family: binomial}
