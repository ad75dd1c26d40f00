title: Joining two segments
topic: beam equations
difficulty: 2
method: integration
parameters:
  L: {min: 12, max: 20, step: 1, unit: ft}
  a: {min: 3, max: 9, step: 1, unit: ft}
  P: {min: 4, max: 12, step: 1, unit: kip}
  EI: {unit: kip*ft^2}
require: [a < L]
statement: >-
  The moment in this beam has one formula on AC and another on CB. Integrating each twice
  brings in four constants, so four conditions are needed.
beam:
  length: L
  EI: EI
  points: {A: 0, C: a, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: P}]
questions:
  supports: {conditions: boundary}
  joint: {conditions: continuity}
  first_constant: {ask: 'slope_constant(A, C)', unit: kip*ft^2}
  last_constant: {ask: 'deflection_constant(C, B)', in_terms_of: [P, a]}
