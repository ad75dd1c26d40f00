title: Three table cases added up
topic: simple spans
difficulty: 2
method: superposition
convention: down
parameters:
  L: {min: 4, max: 7, step: 0.5, unit: m}
  q: {min: 6, max: 14, step: 2, unit: kN/m}
  P: {min: 15, max: 35, step: 5, unit: kN}
  M: {min: 15, max: 35, step: 5, unit: kN*m}
  EI: {min: 25, max: 55, step: 10, unit: MN*m^2}
statement: >-
  A simple span of {L} carries {q} throughout, {P} at midspan, and a clockwise couple of
  {M} at A. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: distributed, down: q}
    - {type: force, at: C, down: P}
    - {type: couple, at: A, clockwise: M}
questions:
  left_slope: {ask: slope(A), unit: rad}
  centre_deflection: {ask: deflection(C), unit: mm}
  formula: {ask: deflection(C), in_terms_of: [q, P, M, L, EI]}
