title: A force here, a deflection there
topic: reciprocity
difficulty: 2
method: reciprocity
parameters:
  L: {min: 7, max: 10, step: 0.5, unit: m}
  a: {min: 1, max: 3, step: 0.5, unit: m}
  b: {min: 4, max: 6, step: 0.5, unit: m}
  W: {min: 20, max: 50, step: 5, unit: kN}
  EI: {min: 20, max: 50, step: 10, unit: MN*m^2}
require: [a < b < L]
statement: >-
  A simple span of {L} has points C and D at {a} and {b} from its left end. A load of {W}
  at D moves C just as far as the same load at C would move D. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: a, D: b, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: D, down: W}]
questions:
  deflection_at_C: {ask: deflection(C), unit: mm}
  formula: {ask: deflection(C), in_terms_of: [W, a, b, L, EI]}
  left_slope: {ask: slope(A), unit: rad}
