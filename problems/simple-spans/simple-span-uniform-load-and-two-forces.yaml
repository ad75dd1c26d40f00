title: Floor girder with two beams framing in
topic: simple spans
difficulty: 2
method: macaulay
parameters:
  L: {min: 20, max: 30, step: 2, unit: ft}
  a: {min: 5, max: 9, step: 1, unit: ft}
  b: {min: 12, max: 17, step: 1, unit: ft}
  w: {min: 0.4, max: 1, step: 0.2, unit: kip/ft}
  W1: {min: 5, max: 11, step: 2, unit: kip}
  W2: {min: 6, max: 12, step: 2, unit: kip}
  E: 29000 ksi
  section:
    rows:
      W14x43: {I: 428 in^4}
      W18x35: {I: 510 in^4}
      W18x50: {I: 800 in^4}
      W21x44: {I: 843 in^4}
require: [a < b < L]
statement: >-
  A steel {section} spans {L} and carries {w} throughout. Two floor beams add {W1} and
  {W2}, at {a} and {b} from A. Take $E$ = {E} and $I$ = {I}.
beam:
  length: L
  EI: E*I
  points: {A: 0, C: a, D: b, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: distributed, down: w}
    - {type: force, at: C, down: W1}
    - {type: force, at: D, down: W2}
questions:
  left_reaction: {ask: reaction(A), in_terms_of: [w, W1, W2, a, b, L]}
  left_slope: {ask: slope(A), unit: rad}
  deflection_at_D: {ask: deflection(D), unit: in}
