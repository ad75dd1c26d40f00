title: A uniform load and a couple
topic: simple spans
difficulty: 2
method: macaulay
parameters:
  L: {min: 6, max: 8, step: 0.5, unit: m}
  a: {min: 1.5, max: 2.5, step: 0.5, unit: m}
  w: {min: 15, max: 35, step: 5, unit: kN/m}
  M: {min: 50, max: 90, step: 10, unit: kN*m}
  EI: {min: 50, max: 90, step: 10, unit: MN*m^2}
require: [a < L/2]
statement: >-
  A simple span of {L} carries {w} throughout, and a clockwise couple of {M} at C, which
  is {a} from A. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: a, D: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: distributed, down: w}
    - {type: couple, at: C, clockwise: M}
questions:
  moment_curve: {ask: moment(x), in_terms_of: [w, M, a, L]}
  slope_at_C: {ask: slope(C), unit: rad}
  centre_deflection: {ask: deflection(D), unit: mm}
