title: Tip load, with the wall on the right
topic: cantilevers
difficulty: 1
method: moment-area
parameters:
  L: {min: 1.5, max: 3.5, step: 0.25, unit: m}
  W: {min: 8, max: 30, step: 2, unit: kN}
  EI: {min: 12, max: 40, step: 4, unit: MN*m^2}
statement: >-
  A bracket reaches {L} to the left of a wall at B, and carries {W} at its free end A.
  Take $EI$ = {EI}, and measure $x$ from A.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: B}]
  loads: [{type: force, at: A, down: W}]
questions:
  tip_slope: {ask: slope(A), unit: rad}
  tip_deflection: {ask: deflection(A), unit: mm}
  curve: {ask: deflection(x), in_terms_of: [W, L, EI]}
