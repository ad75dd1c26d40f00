title: Cantilever that is stiffer near the wall
topic: cantilevers
difficulty: 2
method: rigidized-parts
convention: down
parameters:
  L: {min: 2, max: 4, step: 0.25, unit: m}
  P: {min: 8, max: 24, step: 2, unit: kN}
  EI: {min: 10, max: 30, step: 5, unit: MN*m^2}
statement: >-
  Cover plates double the rigidity of the half of a cantilever that is nearer the wall.
  The cantilever is {L} long and carries {P} at its tip A. Its plain half has $EI$ = {EI}.
beam:
  length: L
  EI: [{to: B, value: EI}, {to: C, value: 2*EI}]
  points: {A: 0, B: L/2, C: L}
  supports: [{type: fixed, at: C}]
  loads: [{type: force, at: A, down: P}]
questions:
  tip_slope: {ask: slope(A), unit: rad}
  tip_deflection: {ask: deflection(A), unit: mm}
  formula: {ask: deflection(A), in_terms_of: [P, L, EI]}
