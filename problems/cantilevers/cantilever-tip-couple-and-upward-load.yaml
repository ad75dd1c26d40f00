title: A lifting force against a couple
topic: cantilevers
difficulty: 2
method: superposition
parameters:
  L: {min: 2, max: 4, step: 0.5, unit: m}
  P: {min: 12, max: 30, step: 2, unit: kN}
  M: {min: 6, max: 18, step: 2, unit: kN*m}
  EI: {min: 15, max: 35, step: 5, unit: MN*m^2}
require: [3*M < P*L]
statement: >-
  The tip B of a cantilever {L} long is pulled up with {P}, while a clockwise couple of
  {M} acts there too. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}]
  loads:
    - {type: force, at: B, up: P}
    - {type: couple, at: B, clockwise: M}
questions:
  tip_slope: {ask: slope(B), unit: rad}
  tip_deflection: {ask: deflection(B), unit: mm}
  curve: {ask: deflection(x), in_terms_of: [P, M, L, EI]}
