title: Down on one half and up on the other
topic: simple spans
difficulty: 2
method: superposition
convention: down
parameters:
  a: {min: 1, max: 2, step: 0.25, unit: m}
  q: {min: 8, max: 24, step: 2, unit: kN/m}
  EI: {min: 4, max: 12, step: 2, unit: MN*m^2}
statement: >-
  Wind presses down on the left half of a roof beam with {q}, and lifts the right half
  just as hard. The span is $4a$, where $a$ = {a}. Take $EI$ = {EI}.
beam:
  length: 4*a
  EI: EI
  points: {A: 0, D: a, C: 2*a, B: 4*a}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: distributed, from: A, to: C, down: q}
    - {type: distributed, from: C, to: B, up: q}
questions:
  shear_diagram: {sketch: shear}
  quarter_deflection: {ask: deflection(D), unit: mm}
  formula: {ask: deflection(D), in_terms_of: [q, a, EI]}
