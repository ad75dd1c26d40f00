title: A propped cantilever on a grid of four
topic: finite differences
difficulty: 3
method: finite-differences
parameters:
  L: {min: 4, max: 8, step: 1, unit: m}
  W: {min: 30, max: 90, step: 5, unit: kN}
  EI: {min: 15, max: 35, step: 5, unit: MN*m^2}
statement: >-
  A beam {L} long is built in at A, propped at B, and carries {W} at its middle. Use
  central differences on four equal segments, with the force in the prop as an unknown.
  Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: L/2, B: L}
  supports: [{type: fixed, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: W}]
questions:
  prop_force: {ask: 'fd_reaction(B, 4)', unit: kN}
  centre_deflection: {ask: 'fd_deflection(C, 4)', unit: mm}
  formula: {ask: 'fd_deflection(C, 4)', in_terms_of: [W, L, EI]}
