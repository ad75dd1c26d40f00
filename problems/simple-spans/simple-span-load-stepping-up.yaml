title: A uniform load that steps up
topic: simple spans
difficulty: 2
method: macaulay
parameters:
  L: {min: 18, max: 28, step: 2, unit: ft}
  a: {min: 6, max: 14, step: 1, unit: ft}
  w: {min: 0.3, max: 0.7, step: 0.1, unit: kip/ft}
  E: 29000 ksi
  section:
    rows:
      W14x43: {I: 428 in^4}
      W18x35: {I: 510 in^4}
      W18x50: {I: 800 in^4}
      W21x44: {I: 843 in^4}
require: [a < L]
statement: >-
  A steel {section} spans {L}. It carries {w} under an office, for the first {a}, and
  three times as much under a store room beyond. Take $E$ = {E} and $I$ = {I}.
beam:
  length: L
  EI: E*I
  points: {A: 0, C: a, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: distributed, from: A, to: C, down: w}
    - {type: distributed, from: C, to: B, down: 3*w}
questions:
  left_reaction: {ask: reaction(A), unit: kip}
  moment_curve: {ask: moment(x), in_terms_of: [w, a, L]}
  step_deflection: {ask: deflection(C), unit: in}
