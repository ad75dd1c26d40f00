title: Deflection beside a central load
topic: reciprocity
difficulty: 2
method: reciprocity
parameters:
  L: {min: 6, max: 10, step: 0.5, unit: m}
  a: {min: 1, max: 2.5, step: 0.25, unit: m}
  W: {min: 20, max: 60, step: 5, unit: kN}
  EI: {min: 30, max: 60, step: 10, unit: MN*m^2}
require: [a < L/2]
statement: >-
  A simple span of {L} carries {W} at its middle C. Use the reciprocal theorem to find how
  it moves at D, which is {a} from A. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, D: a, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: W}]
questions:
  offset_deflection: {ask: deflection(D), unit: mm}
  formula: {ask: deflection(D), in_terms_of: [W, a, L, EI]}
