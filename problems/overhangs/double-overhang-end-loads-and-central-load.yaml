title: Loaded tips and a central load
topic: overhangs
difficulty: 2
method: moment-area
parameters:
  L: {min: 2.5, max: 4, step: 0.5, unit: m}
  a: {min: 1, max: 1.5, step: 0.25, unit: m}
  P: {min: 24, max: 40, step: 4, unit: kN}
  Q: {min: 10, max: 20, step: 2, unit: kN}
  EI: {min: 6, max: 12, step: 2, unit: MN*m^2}
statement: >-
  A beam spans {L} and overhangs each support by {a}. It carries {P} at each tip and {Q}
  at its centre. Take $EI$ = {EI}.
beam:
  length: L + 2*a
  EI: EI
  points: {A: 0, B: a, C: a + L/2, D: a + L, E: L + 2*a}
  supports: [{type: pin, at: B}, {type: roller, at: D}]
  loads:
    - {type: force, at: A, down: P}
    - {type: force, at: C, down: Q}
    - {type: force, at: E, down: P}
questions:
  support_from_tangent: {ask: 'tangential_deviation(B, C)', unit: mm}
  tip_deflection: {ask: deflection(A), unit: mm}
  formula: {ask: deflection(C), in_terms_of: [P, Q, a, L, EI]}
