title: Simple span loaded on one half
topic: simple spans
difficulty: 2
method: macaulay
convention: down
parameters:
  L: {min: 4, max: 9, step: 0.5, unit: m}
  q: {min: 10, max: 30, step: 2, unit: kN/m}
  EI: {min: 20, max: 60, step: 10, unit: MN*m^2}
statement: >-
  The left half of a simple span of {L} carries {q}, and the right half nothing. Take $EI$
  = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, from: A, to: C, down: q}]
questions:
  left_slope: {ask: slope(A), unit: rad}
  centre_deflection: {ask: deflection(C), unit: mm}
  curve: {ask: deflection(x), in_terms_of: [q, L, EI]}
