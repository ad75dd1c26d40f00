title: A span load against a loaded overhang
topic: overhangs
difficulty: 2
method: rigidized-parts
convention: down
parameters:
  L: {min: 6, max: 8, step: 0.5, unit: m}
  a: {min: 1.5, max: 2, step: 0.25, unit: m}
  P: {min: 60, max: 110, step: 10, unit: kN}
  q: {min: 8, max: 16, step: 2, unit: kN/m}
  EI: {min: 40, max: 80, step: 10, unit: MN*m^2}
statement: >-
  A beam carries {P} at the middle of its span of {L}, and {q} on an overhang of {a}. Take
  $EI$ = {EI}.
beam:
  length: L + a
  EI: EI
  points: {A: 0, D: L/2, B: L, C: L + a}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: force, at: D, down: P}
    - {type: distributed, from: B, to: C, down: q}
questions:
  support_slope: {ask: slope(B), unit: rad}
  tip_deflection: {ask: deflection(C), unit: mm}
  formula: {ask: deflection(C), in_terms_of: [P, q, a, L, EI]}
