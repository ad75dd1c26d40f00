title: A load that rises along the span
topic: simple spans
difficulty: 2
method: load-integration
parameters:
  L: {min: 4, max: 7, step: 0.5, unit: m}
  w1: {min: 5, max: 20, step: 5, unit: kN/m}
  w2: {min: 40, max: 80, step: 10, unit: kN/m}
  E: 200 GPa
  I: {choices: [300e6, 450e6, 600e6], unit: mm^4}
statement: >-
  The load on a simple span of {L} rises steadily from {w1} at A to {w2} at B. Take $E$ =
  {E} and $I$ = {I}.
beam:
  length: L
  EI: E*I
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: [w1, w2]}]
questions:
  shear_curve: {ask: shear(x), in_terms_of: [w1, w2, L]}
  left_slope: {ask: slope(A), unit: rad}
  centre_deflection: {ask: deflection(C), unit: mm}
