title: A couple here, a deflection there
topic: reciprocity
difficulty: 3
method: reciprocity
parameters:
  L: {min: 7, max: 10, step: 0.5, unit: m}
  a: {min: 0.5, max: 2, step: 0.5, unit: m}
  b: {min: 4, max: 6, step: 0.5, unit: m}
  M: {min: 30, max: 80, step: 10, unit: kN*m}
  EI: {min: 15, max: 35, step: 5, unit: MN*m^2}
require: [a < b < L]
statement: >-
  A counterclockwise couple of {M} acts at C, {a} from the left end of a simple span of
  {L}. Use the reciprocal theorem to find what it does at D, {b} from that end. Take $EI$
  = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: a, D: b, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: couple, at: C, counterclockwise: M}]
questions:
  deflection_at_D: {ask: deflection(D), unit: mm}
  formula: {ask: slope(D), in_terms_of: [M, a, b, L, EI]}
