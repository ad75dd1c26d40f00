title: Load on the overhangs alone
topic: overhangs
difficulty: 2
method: moment-area
parameters:
  L: {min: 4, max: 7, step: 0.5, unit: m}
  a: {min: 1, max: 2, step: 0.25, unit: m}
  w: {min: 10, max: 24, step: 2, unit: kN/m}
  EI: {min: 15, max: 35, step: 10, unit: MN*m^2}
statement: >-
  A beam spans {L} and overhangs each support by {a}. Only the overhangs are loaded, with
  {w}. Take $EI$ = {EI}.
beam:
  length: L + 2*a
  EI: EI
  points: {A: 0, B: a, C: a + L/2, D: a + L, E: L + 2*a}
  supports: [{type: pin, at: B}, {type: roller, at: D}]
  loads:
    - {type: distributed, from: A, to: B, down: w}
    - {type: distributed, from: D, to: E, down: w}
questions:
  centre_rise: {ask: deflection(C), unit: mm}
  tip_deflection: {ask: deflection(E), unit: mm}
  formula: {ask: deflection(E), in_terms_of: [w, a, L, EI]}
