title: Two loaded stretches
topic: simple spans
difficulty: 3
method: macaulay
parameters:
  L: {min: 8, max: 10, step: 0.5, unit: m}
  a: {min: 1, max: 2, step: 0.5, unit: m}
  b: {min: 3, max: 4.5, step: 0.5, unit: m}
  c: {min: 5.5, max: 7, step: 0.5, unit: m}
  w: {min: 10, max: 24, step: 2, unit: kN/m}
  EI: {min: 60, max: 100, step: 20, unit: MN*m^2}
require: [a < b < c < L]
statement: >-
  A simple span of {L} carries {w} on two stretches, from {a} to {b} and from {c} to the
  right support, all measured from A. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: a, D: b, E: c, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: distributed, from: C, to: D, down: w}
    - {type: distributed, from: E, to: B, down: w}
questions:
  left_reaction: {ask: reaction(A), in_terms_of: [w, a, b, c, L]}
  left_slope: {ask: slope(A), unit: rad}
  deflection_at_D: {ask: deflection(D), unit: mm}
