title: Stepped stub axle
topic: bending stress
difficulty: 2
method: rigidized-parts
parameters:
  a: {min: 80, max: 120, step: 10, unit: mm}
  b: {min: 60, max: 100, step: 10, unit: mm}
  D: {choices: [45, 50, 55], unit: mm}
  d: {choices: [30, 35], unit: mm}
  P: {min: 2, max: 4, step: 0.25, unit: kN}
  E: 205 GPa
statement: >-
  A wheel pushes up with {P} on the end of a steel stub axle, which is turned down from {D}
  to {d} in diameter at B. Ignore the stress concentration at the shoulder.
beam:
  length: a + b
  E: E
  EI:
    - {to: B, cross_section: {shape: circle, diameter: D}}
    - {to: C, cross_section: {shape: circle, diameter: d}}
  points: {A: 0, B: a, C: a + b}
  supports: [{type: fixed, at: A}]
  loads: [{type: force, at: C, up: P}]
questions:
  root: {ask: 'bending_stress(bottom, A)', unit: MPa}
  shoulder: {ask: 'max_bending_stress(B, C)', unit: MPa}
  tip: {ask: deflection(C), unit: mm}
