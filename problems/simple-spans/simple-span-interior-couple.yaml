title: A couple within the span
topic: simple spans
difficulty: 2
method: macaulay
parameters:
  L: {min: 5, max: 9, step: 0.5, unit: m}
  a: {min: 0.5, max: 1.5, step: 0.25, unit: m}
  M: {min: 30, max: 90, step: 10, unit: kN*m}
  EI: {min: 10, max: 25, step: 5, unit: MN*m^2}
require: [a < L]
statement: >-
  A bracket at C, {a} from the left support, applies a counterclockwise couple of {M} to a
  simple span of {L}. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: a, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: couple, at: C, counterclockwise: M}]
questions:
  moment_diagram: {sketch: moment}
  moment_curve: {ask: moment(x), in_terms_of: [M, a, L]}
  left_slope: {ask: slope(A), unit: rad}
