title: A couple, a lifting force and uplift
topic: simple spans
difficulty: 3
method: macaulay
convention: down
parameters:
  L: {min: 7, max: 9, step: 0.5, unit: m}
  a: {min: 1, max: 2, step: 0.5, unit: m}
  b: {min: 3, max: 4, step: 0.5, unit: m}
  c: {min: 5, max: 6, step: 0.5, unit: m}
  M: {min: 10, max: 25, step: 5, unit: kN*m}
  F: {min: 30, max: 50, step: 5, unit: kN}
  q: {min: 10, max: 20, step: 5, unit: kN/m}
  EI: {min: 30, max: 60, step: 10, unit: MN*m^2}
require: [a < b < c < L]
statement: >-
  A beam spans {L} between supports that can hold it down. Measured from A, it has a
  clockwise couple of {M} at {a}, an upward force of {F} at {b}, and an uplift of {q} from
  {c} to the end. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: a, D: b, E: c, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: couple, at: C, clockwise: M}
    - {type: force, at: D, up: F}
    - {type: distributed, from: E, to: B, up: q}
questions:
  left_reaction: {ask: reaction(A), in_terms_of: [M, F, q, a, b, c, L]}
  left_slope: {ask: slope(A), unit: rad}
  right_slope: {ask: slope(B), unit: rad}
