title: Macaulay's constants for an overhang
topic: beam equations
difficulty: 2
method: macaulay
parameters:
  a: {min: 3, max: 6, step: 1, unit: ft}
  L: {min: 12, max: 20, step: 1, unit: ft}
  P: {min: 2, max: 8, step: 0.5, unit: kip}
  E: 29000 ksi
  I: {choices: [204, 291], unit: in^4}
statement: >-
  A steel beam carries {P} at the tip of its overhang. Write one expression for its moment,
  with $x$ from A, and integrate it twice.
beam:
  length: a + L
  EI: E*I
  points: {A: 0, B: a, C: a + L}
  supports: [{type: pin, at: B}, {type: roller, at: C}]
  loads: [{type: force, at: A, down: P}]
questions:
  moment: {ask: moment(x), in_terms_of: [P, a, L]}
  first: {ask: slope_constant(), unit: kip*ft^2}
  second: {ask: deflection_constant(), unit: kip*ft^3}
  tip: {ask: deflection(A), unit: in}
