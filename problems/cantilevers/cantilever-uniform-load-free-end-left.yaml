title: Canopy with the wall on the right
topic: cantilevers
difficulty: 1
method: moment-area
parameters:
  L: {min: 6, max: 12, step: 1, unit: ft}
  w: {min: 0.3, max: 1.2, step: 0.1, unit: kip/ft}
  E: 29000 ksi
  section:
    rows:
      W8x31: {I: 110 in^4}
      W12x26: {I: 204 in^4}
      W14x30: {I: 291 in^4}
      W16x36: {I: 448 in^4}
statement: >-
  A canopy rests on a steel {section} that reaches {L} out from a wall at B. Snow and the
  roof together load it with {w}. Take $E$ = {E} and $I$ = {I}.
beam:
  length: L
  EI: E*I
  points: {A: 0, B: L}
  supports: [{type: fixed, at: B}]
  loads: [{type: distributed, down: w}]
questions:
  tip_slope: {ask: slope(A), unit: rad}
  tip_deflection: {ask: deflection(A), unit: in}
  formula: {ask: deflection(A), in_terms_of: [w, L, E, I]}
