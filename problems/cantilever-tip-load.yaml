title: Cantilever with a load at its tip
topic: cantilevers
difficulty: 1
method: integration
parameters:
  L: {min: 2, max: 4, step: 0.25, unit: m}
  P: {min: 6, max: 30, step: 2, unit: kN}
  EI: {min: 20, max: 60, step: 5, unit: MN*m^2}
statement: >-
  A cantilever {L} long is built in at A and carries {P} at its free end B. Take $EI$ =
  {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}]
  loads: [{type: force, at: B, down: P}]
questions:
  tip: {ask: deflection(B), unit: mm}
  tip_slope: {ask: slope(B), unit: rad}
  formula: {ask: deflection(B), in_terms_of: [P, L, EI]}
