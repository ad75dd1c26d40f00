title: A uniform load that stops short
topic: simple spans
difficulty: 2
method: macaulay
parameters:
  L: {min: 7, max: 10, step: 0.5, unit: m}
  a: {min: 1.5, max: 3, step: 0.25, unit: m}
  w: {min: 12, max: 30, step: 2, unit: kN/m}
  EI: {min: 30, max: 60, step: 10, unit: MN*m^2}
require: [a < L]
statement: >-
  A simple span of {L} carries {w} from the left support as far as C, a distance of {a}.
  Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: a, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, from: A, to: C, down: w}]
questions:
  left_reaction: {ask: reaction(A), unit: kN}
  moment_curve: {ask: moment(x), in_terms_of: [w, a, L]}
  largest_deflection: {ask: max_deflection(), unit: mm}
