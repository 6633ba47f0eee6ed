version: 1
source: {delimiter: ",", decimal: point}
outcomes: {died: binomial}
rows: 150
columns:
  age: {type: number, label: Age at admission, unit: years, top: 90}
  sex: {type: factor, levels: [female, male]}
  stage: {missing: level, merge: {III: [III]}}
  marker: {missing-codes: [-9]}
  died: {}
  cost: {release: false}
derived:
  - product: [age, sex]
  - {log: marker, shift: 1}
  - {power: marker, exponent: 2}
  - {spline: age, knots: [45, 60, 75]}
remedies:
  - {column: marker, top: 3}
