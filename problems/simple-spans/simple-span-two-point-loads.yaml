title: Two point loads
topic: simple spans
difficulty: 2
method: macaulay
parameters:
  L: {min: 9, max: 12, step: 1, unit: m}
  a: {min: 0.75, max: 1.5, step: 0.25, unit: m}
  b: {min: 2.5, max: 3.25, step: 0.25, unit: m}
  P1: {min: 50, max: 80, step: 10, unit: kN}
  P2: {min: 20, max: 35, step: 5, unit: kN}
  E: 210 GPa
  I: {choices: [300e6, 400e6, 500e6], unit: mm^4}
require: [a < b < L]
statement: >-
  A girder spans {L}. Two cross-beams load it with {P1} and {P2}, at {a} and {b} from the
  left support. Take $E$ = {E} and $I$ = {I}.
beam:
  length: L
  EI: E*I
  points: {A: 0, C: a, D: b, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: force, at: C, down: P1}
    - {type: force, at: D, down: P2}
questions:
  left_reaction: {ask: reaction(A), in_terms_of: [P1, P2, a, b, L]}
  largest_deflection_at: {ask: max_deflection_at(), unit: m}
  largest_deflection: {ask: max_deflection(), unit: mm}
