version: 2
study: cohort
data:
  by: sex
  columns:
    age: {unit: years, bottom: 18, top: 105}
    sex: {levels: [female, male]}
    stage: {levels: [I, II, III]}
    days: {unit: days, bottom: 0}
    died: {levels: [no, yes]}
sites: [{node: north, file: north.gsr}, {node: south, file: south.gsr}]
models:
  - {name: all, formula: "Surv(days, died) ~ age + sex + stage", drop1: true, by-group: true}
  - {name: women, formula: "Surv(days, died) ~ age + stage", subset: sex == "female"}
