title: Two point loads and a patch at the far end
topic: simple spans
difficulty: 3
method: macaulay
parameters:
  L: {min: 5, max: 7, step: 0.5, unit: m}
  a: {min: 1, max: 2, step: 0.5, unit: m}
  b: {min: 2.5, max: 3.5, step: 0.5, unit: m}
  P1: {min: 15, max: 35, step: 5, unit: kN}
  P2: {min: 30, max: 50, step: 10, unit: kN}
  w: {min: 20, max: 50, step: 10, unit: kN/m}
  EI: {min: 40, max: 80, step: 20, unit: MN*m^2}
require: [a < b < L]
statement: >-
  A simple span of {L} carries {P1} at {a} from A, {P2} at {b} from A, and {w} from there
  to the right support. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: a, D: b, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: force, at: C, down: P1}
    - {type: force, at: D, down: P2}
    - {type: distributed, from: D, to: B, down: w}
questions:
  left_reaction: {ask: reaction(A), unit: kN}
  moment_curve: {ask: moment(x), in_terms_of: [], units: [kN, m]}
  deflection_at_D: {ask: deflection(D), unit: mm}
