title: Three wheel loads
topic: simple spans
difficulty: 2
method: macaulay
parameters:
  L: {min: 40, max: 50, step: 2, unit: ft}
  a: {min: 3, max: 5, step: 1, unit: ft}
  b: {min: 7, max: 9, step: 1, unit: ft}
  c: {min: 12, max: 14, step: 1, unit: ft}
  P1: {min: 6, max: 12, step: 2, unit: kip}
  P2: {min: 4, max: 8, step: 2, unit: kip}
  E: 29000 ksi
  I: {min: 1200, max: 2000, step: 200, unit: in^4}
require: [a < b < c < L]
statement: >-
  A bridge girder spans {L}. A truck's wheels stand {a}, {b} and {c} from A. The first two
  each bring {P1}, and the third {P2}. Take $E$ = {E} and $I$ = {I}.
beam:
  length: L
  EI: E*I
  points: {A: 0, C: a, D: b, F: c, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: force, at: C, down: P1}
    - {type: force, at: D, down: P1}
    - {type: force, at: F, down: P2}
questions:
  shear_diagram: {sketch: shear}
  left_reaction: {ask: reaction(A), in_terms_of: [P1, P2, a, b, c, L]}
  largest_deflection: {ask: max_deflection(), unit: in}
