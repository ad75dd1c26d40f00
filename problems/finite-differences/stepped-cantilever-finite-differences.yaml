title: A stepped cantilever on a grid of four
topic: finite differences
difficulty: 3
method: finite-differences
parameters:
  L: {min: 2, max: 4, step: 0.4, unit: m}
  P: {min: 8, max: 24, step: 2, unit: kN}
  EI: {min: 10, max: 30, step: 5, unit: MN*m^2}
statement: >-
  A cantilever {L} long carries {P} at its tip. Its outer half has $EI$ = {EI}, and its
  inner half twice that. Use central differences on four equal segments, with the mean of
  $M/EI$ at the step.
beam:
  length: L
  EI: [{to: B, value: 2*EI}, {to: C, value: EI}]
  points: {A: 0, B: L/2, C: L}
  supports: [{type: fixed, at: A}]
  loads: [{type: force, at: C, down: P}]
questions:
  tip_deflection: {ask: 'fd_deflection(C, 4)', unit: mm}
  formula: {ask: 'fd_deflection(C, 4)', in_terms_of: [P, L, EI]}
