title: A simple span on a grid of four
topic: finite differences
difficulty: 2
method: finite-differences
parameters:
  L: {min: 4, max: 10, step: 1, unit: m}
  w: {min: 6, max: 20, step: 2, unit: kN/m}
  EI: {min: 50, max: 90, step: 10, unit: MN*m^2}
statement: >-
  A simple span of {L} carries {w}. Divide it into four equal segments, and use central
  differences. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L/4, C: L/2, D: 3*L/4, E: L}
  supports: [{type: pin, at: A}, {type: roller, at: E}]
  loads: [{type: distributed, down: w}]
questions:
  quarter_deflection: {ask: 'fd_deflection(B, 4)', unit: mm}
  centre_deflection: {ask: 'fd_deflection(C, 4)', unit: mm}
  formula: {ask: 'fd_deflection(C, 4)', in_terms_of: [w, L, EI]}
