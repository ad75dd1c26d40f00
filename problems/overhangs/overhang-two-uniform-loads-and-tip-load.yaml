title: Dead load, live load and a tip load
topic: overhangs
difficulty: 3
method: macaulay
parameters:
  L: {min: 20, max: 26, step: 2, unit: ft}
  a: {min: 4, max: 6, step: 1, unit: ft}
  w1: {min: 0.6, max: 1, step: 0.1, unit: kip/ft}
  w2: {min: 1, max: 1.6, step: 0.2, unit: kip/ft}
  P: {min: 3, max: 6, step: 1, unit: kip}
  E: 29000 ksi
  section:
    rows:
      W14x43: {I: 428 in^4}
      W18x35: {I: 510 in^4}
      W18x50: {I: 800 in^4}
      W21x44: {I: 843 in^4}
statement: >-
  A steel {section} spans {L} and overhangs by {a}. It carries a dead load of {w1}
  throughout, a live load of {w2} on the span alone, and {P} at the tip. Take $E$ = {E}
  and $I$ = {I}.
beam:
  length: L + a
  EI: E*I
  points: {A: 0, D: L/2, B: L, C: L + a}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: distributed, down: w1}
    - {type: distributed, from: A, to: B, down: w2}
    - {type: force, at: C, down: P}
questions:
  left_reaction: {ask: reaction(A), in_terms_of: [w1, w2, P, a, L]}
  midspan_deflection: {ask: deflection(D), unit: in}
  tip_deflection: {ask: deflection(C), unit: in}
waive:
  mistake-passes: A load that is not stopped at B adds little on so short an overhang.
