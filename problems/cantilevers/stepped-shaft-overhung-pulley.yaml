title: Stepped shaft with an overhung pulley
topic: cantilevers
difficulty: 3
method: moment-area
parameters:
  a: {min: 4, max: 8, step: 1, unit: in}
  b: {min: 3, max: 6, step: 1, unit: in}
  d1: {choices: [1.5, 1.75, 2], unit: in}
  d2: {choices: [1, 1.25], unit: in}
  P: {min: 150, max: 400, step: 50, unit: lbf}
  E: 29000 ksi
let:
  I1: pi*d1^4/64
  I2: pi*d2^4/64
statement: >-
  A steel shaft is held rigidly at A. It is {d1} in diameter for {a}, and then {d2} for a
  further {b}. A belt pulls down on its end C with {P}. Take $E$ = {E}.
beam:
  length: a + b
  EI: [{to: B, value: E*I1}, {to: C, value: E*I2}]
  points: {A: 0, B: a, C: a + b}
  supports: [{type: fixed, at: A}]
  loads: [{type: force, at: C, down: P}]
questions:
  step_slope: {ask: slope(B), unit: rad}
  tip_deflection: {ask: deflection(C), unit: in}
  formula: {ask: deflection(C), in_terms_of: [P, a, b, E, I1, I2]}
