version: 1
id: patient
keep: first
where: age >= 40
outcomes: {died: binomial}
rows: 150
columns:
  age: {from: months, from-unit: months, unit: years, bottom: 45, top: 85}
  sex: {from: geschlecht, recode: {1: male, 2: female}}
  stage: {levels: [I, II, III], ordered: true}
  marker: {recode: {"<0.01": 0.005}, top: 3}
  cost: {missing-codes: [-9], missing: fill, fill: 2, top: 8}
  stay: {days-between: [admitted, left]}
  died: {}
derived:
  - {cut: age, breaks: [65]}
  - product: [{log: marker, shift: 1}, sex]
