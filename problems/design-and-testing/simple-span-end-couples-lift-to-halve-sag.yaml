title: The lift that halves a sag
topic: design and testing
difficulty: 2
method: superposition
parameters:
  L: {min: 3, max: 7, step: 0.25, unit: m}
  M: {min: 8, max: 30, step: 1, unit: kN*m}
  EI: 15 MN*m^2
  P: {unit: kN}
let:
  delta_0: M*L^2/(8*EI)
  lift: solve(deflection(C) = -delta_0/2, P)
statement: >-
  Couples of {M} at both ends make a simple span of {L} sag. An upward force $P$ at
  midspan is to halve the deflection there. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: couple, at: A, clockwise: M}
    - {type: couple, at: B, counterclockwise: M}
    - {type: force, at: C, up: P}
questions:
  force:
    prompt: Find the force $P$.
    ask: lift
    unit: kN
  formula:
    prompt: Give $P$ as a formula.
    ask: lift
    in_terms_of: [M, L]
