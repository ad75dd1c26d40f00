title: Cantilever with a couple at its tip
topic: cantilevers
difficulty: 1
method: integration
parameters:
  L: {min: 2, max: 4, step: 0.25, unit: m}
  M: {min: 10, max: 40, step: 2, unit: kN*m}
  EI: {min: 15, max: 45, step: 5, unit: MN*m^2}
statement: >-
  A clockwise couple of {M} acts at the free end B of a cantilever {L} long. Take $EI$ =
  {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}]
  loads: [{type: couple, at: B, clockwise: M}]
questions:
  tip_slope: {ask: slope(B), unit: rad}
  tip_deflection: {ask: deflection(B), unit: mm}
  curve: {ask: deflection(x), in_terms_of: [M, L, EI]}
