title: A patch of load between two point loads
topic: simple spans
difficulty: 2
method: macaulay
parameters:
  L: {min: 6, max: 8, step: 0.5, unit: m}
  a: {min: 0.5, max: 1.25, step: 0.25, unit: m}
  b: {min: 2.4, max: 2.8, step: 0.2, unit: m}
  P1: {min: 30, max: 50, step: 10, unit: kN}
  P2: {min: 20, max: 40, step: 10, unit: kN}
  w: {min: 20, max: 50, step: 10, unit: kN/m}
  EI: {min: 20, max: 40, step: 10, unit: MN*m^2}
require: [a < b < L]
statement: >-
  A machine stands on a simple span of {L}, between {a} and {b} from A. It spreads {w}
  over that stretch, and its feet add {P1} at C and {P2} at D. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: a, D: b, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: force, at: C, down: P1}
    - {type: distributed, from: C, to: D, down: w}
    - {type: force, at: D, down: P2}
questions:
  left_reaction: {ask: reaction(A), in_terms_of: [P1, P2, w, a, b, L]}
  largest_moment: {ask: max_moment(), unit: kN*m}
  deflection_at_C: {ask: deflection(C), unit: mm}
