title: A load off centre, and where the beam sags most
topic: simple spans
difficulty: 2
method: moment-area
parameters:
  L: {min: 5, max: 9, step: 0.5, unit: m}
  a: {min: 0.75, max: 2, step: 0.25, unit: m}
  W: {min: 30, max: 70, step: 5, unit: kN}
  EI: {min: 20, max: 50, step: 10, unit: MN*m^2}
require: [a < L/2]
statement: >-
  A simple span of {L} carries {W} at C, which is {a} from the left support. Take $EI$ =
  {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: a, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: W}]
questions:
  left_slope: {ask: slope(A), in_terms_of: [W, a, L, EI]}
  largest_deflection_at: {ask: max_deflection_at(), unit: m}
  largest_deflection: {ask: max_deflection(), unit: mm}
