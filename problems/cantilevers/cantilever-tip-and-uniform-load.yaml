title: A tip load and a uniform load together
topic: cantilevers
difficulty: 2
method: moment-area
parameters:
  L: {min: 2, max: 4, step: 0.5, unit: m}
  W: {min: 8, max: 24, step: 2, unit: kN}
  w: {min: 6, max: 18, step: 2, unit: kN/m}
  EI: {min: 40, max: 80, step: 10, unit: MN*m^2}
statement: >-
  A cantilever {L} long is built in at B. It carries {w} over its whole length and {W} at
  the free end A. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: B}]
  loads:
    - {type: force, at: A, down: W}
    - {type: distributed, down: w}
questions:
  tip_slope: {ask: slope(A), unit: rad}
  tip_deflection: {ask: deflection(A), unit: mm}
  formula: {ask: deflection(A), in_terms_of: [W, w, L, EI]}
