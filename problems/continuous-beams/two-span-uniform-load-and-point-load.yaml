title: Two spans, with a load off centre
topic: continuous beams
difficulty: 3
method: three-moment
parameters:
  L: {min: 12, max: 20, step: 2, unit: ft}
  a: {min: 4, max: 9, step: 1, unit: ft}
  w: {min: 1.5, max: 3, step: 0.25, unit: kip/ft}
  P: {min: 12, max: 24, step: 2, unit: kip}
  EI: {unit: kip*ft^2}
require: [a < L]
statement: >-
  A beam of constant $EI$ is continuous over two spans of {L}. The first carries {w}, and
  the second {P} at {a} from the end C.
beam:
  length: 2*L
  EI: EI
  points: {A: 0, B: L, D: 2*L - a, C: 2*L}
  supports: [{type: pin, at: A}, {type: roller, at: B}, {type: roller, at: C}]
  loads:
    - {type: distributed, from: A, to: B, down: w}
    - {type: force, at: D, down: P}
questions:
  moment_B: {ask: moment(B), unit: kip*ft}
  reaction_A: {ask: reaction(A), unit: kip}
  moment_curve: {ask: moment(x), in_terms_of: [], units: [kip, ft], over: [A, B]}
