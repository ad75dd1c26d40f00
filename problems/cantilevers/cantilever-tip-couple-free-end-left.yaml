title: Strip bent by a couple at its free end
topic: cantilevers
difficulty: 1
method: moment-area
parameters:
  L: {min: 300, max: 600, step: 50, unit: mm}
  M: {min: 2, max: 8, step: 0.5, unit: N*m}
  b: {choices: [20, 25, 30], unit: mm}
  d: {choices: [6, 8], unit: mm}
  metal:
    rows:
      steel: {E: 200 GPa}
      aluminium: {E: 70 GPa}
      brass: {E: 105 GPa}
let:
  I: b*d^3/12
require: [abs(slope(A)) < 0.08]
statement: >-
  A strip of {metal}, {b} wide and {d} thick, is clamped at B. A clockwise couple of {M}
  at the free end A, {L} away, bends it the easy way. Take $E$ = {E}.
beam:
  length: L
  EI: E*I
  points: {A: 0, B: L}
  supports: [{type: fixed, at: B}]
  loads: [{type: couple, at: A, clockwise: M}]
questions:
  tip_slope: {ask: slope(A), unit: rad}
  tip_deflection: {ask: deflection(A), unit: mm}
  formula: {ask: deflection(A), in_terms_of: [M, L, E, I]}
