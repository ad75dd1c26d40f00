title: Two loads down and one up
topic: simple spans
difficulty: 2
method: macaulay
parameters:
  L: {min: 8, max: 12, step: 1, unit: m}
  a: {min: 2, max: 3, step: 0.5, unit: m}
  b: {min: 1.5, max: 3, step: 0.5, unit: m}
  P1: {min: 20, max: 40, step: 5, unit: kN}
  P2: {min: 25, max: 45, step: 5, unit: kN}
  F: {min: 6, max: 14, step: 2, unit: kN}
  EI: {min: 40, max: 80, step: 20, unit: MN*m^2}
require: [a < L/2, b < L/2]
statement: >-
  A simple span of {L} carries {P1} at {a} from its left end and {P2} at {b} from its
  right end. A jack at midspan pushes up with {F}. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: a, D: L/2, E: L - b, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: force, at: C, down: P1}
    - {type: force, at: D, up: F}
    - {type: force, at: E, down: P2}
questions:
  left_reaction: {ask: reaction(A), in_terms_of: [P1, P2, F, a, b, L]}
  left_slope: {ask: slope(A), unit: rad}
  centre_deflection: {ask: deflection(D), unit: mm}
