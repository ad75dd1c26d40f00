title: Footing under two columns
topic: statics
difficulty: 2
parameters:
  a: {min: 2, max: 4, step: 0.5, unit: ft}
  b: {min: 12, max: 18, step: 1, unit: ft}
  P: {min: 60, max: 140, step: 10, unit: kip}
statement: >-
  A strip footing carries two columns, each with a load of {P}. Take the soil to push up
  uniformly.
beam:
  length: 2*a + b
  points: {A: 0, B: a, C: a + b, D: 2*a + b}
  supports: [{type: ground}]
  loads: [{type: force, at: B, down: P}, {type: force, at: C, down: P}]
questions:
  soil: {ask: ground_pressure(), unit: kip/ft}
  hogging: {ask: max_hogging_moment(), unit: kip*ft}
  under_a_column: {ask: moment(B), in_terms_of: [P, a, b]}
  shear_diagram: {sketch: shear}
