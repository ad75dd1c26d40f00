title: A load that falls in two steps
topic: overhangs
difficulty: 3
method: macaulay
parameters:
  L: {min: 10, max: 12, step: 0.5, unit: m}
  a: {min: 1, max: 1.5, step: 0.25, unit: m}
  b: {min: 3.5, max: 4.5, step: 0.5, unit: m}
  c: {min: 6, max: 7, step: 0.5, unit: m}
  w: {min: 8, max: 16, step: 2, unit: kN/m}
  EI: {min: 40, max: 70, step: 10, unit: MN*m^2}
require: [a < b < c < L]
statement: >-
  A beam {L} long rests on supports at its right end and at {a} from its left end. From
  the left end it carries $2w$ as far as {b}, and then $w$ = {w} as far as {c}. Take $EI$
  = {EI}.
beam:
  length: L
  EI: EI
  points: {C: 0, A: a, D: b, E: c, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: distributed, from: C, to: D, down: 2*w}
    - {type: distributed, from: D, to: E, down: w}
questions:
  left_reaction: {ask: reaction(A), in_terms_of: [w, a, b, c, L]}
  right_slope: {ask: slope(B), unit: rad}
  deflection_at_D: {ask: deflection(D), unit: mm}
