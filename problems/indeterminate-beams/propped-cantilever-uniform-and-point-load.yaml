title: Propped cantilever with two kinds of load
topic: indeterminate beams
difficulty: 3
method: macaulay
parameters:
  L: {min: 4.5, max: 7, step: 0.5, unit: m}
  a: {min: 2, max: 3.5, step: 0.5, unit: m}
  w: {min: 15, max: 30, step: 5, unit: kN/m}
  P: {min: 40, max: 80, step: 10, unit: kN}
  EI: {min: 30, max: 60, step: 10, unit: MN*m^2}
require: [a < L]
statement: >-
  A beam {L} long is built in at A and propped at B. It carries {w} throughout, and {P} at
  {a} from the wall. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: a, B: L}
  supports: [{type: fixed, at: A}, {type: roller, at: B}]
  loads:
    - {type: distributed, down: w}
    - {type: force, at: C, down: P}
questions:
  prop_reaction: {ask: reaction(B), unit: kN}
  formula: {ask: reaction(B), in_terms_of: [w, P, a, L]}
  largest_deflection: {ask: max_deflection(), unit: mm}
