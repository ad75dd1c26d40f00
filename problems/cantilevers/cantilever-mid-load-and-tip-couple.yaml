title: A load at mid-length and a couple at the tip
topic: cantilevers
difficulty: 2
method: superposition
parameters:
  L: {min: 2, max: 4, step: 0.5, unit: m}
  P: {min: 15, max: 45, step: 5, unit: kN}
  M: {min: 8, max: 24, step: 4, unit: kN*m}
  EI: {min: 20, max: 50, step: 10, unit: MN*m^2}
statement: >-
  A cantilever {L} long carries {P} halfway along, and a clockwise couple of {M} at its
  tip C. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L/2, C: L}
  supports: [{type: fixed, at: A}]
  loads:
    - {type: force, at: B, down: P}
    - {type: couple, at: C, clockwise: M}
questions:
  tip_slope: {ask: slope(C), unit: rad}
  tip_deflection: {ask: deflection(C), unit: mm}
  formula: {ask: deflection(C), in_terms_of: [P, M, L, EI]}
