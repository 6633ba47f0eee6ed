version: 2
study: cohort
data:
  by: sex
  columns:
    age: {unit: years, bottom: 18, top: 105}
    sex: {levels: [female, male]}
    days: {unit: days, bottom: 0}
    died: {levels: [no, yes]}
sites: [{node: grouped, file: grouped.gsr}]
models:
  - {name: all, formula: "Surv(days, died) ~ age + sex", by-group: true, drop1: true, draws: 200}
