title: Lightest floor girder
topic: beam design
difficulty: 2
method: integration
parameters:
  L: {min: 24, max: 30, step: 1, unit: ft}
  w: {min: 0.5, max: 1.6, step: 0.02, unit: kip/ft}
  sigma: 24 ksi
  E: 29000 ksi
let:
  I_needed: 360*5*w*L^3/(384*E)
require: # The sag governs, and no section is within rounding of its limit.
  - 210 in^4 < I_needed < 820 in^4
  - abs(I_needed/(291 in^4) - 1) > 0.02
  - abs(I_needed/(375 in^4) - 1) > 0.02
  - abs(I_needed/(510 in^4) - 1) > 0.02
statement: >-
  A steel girder spans {L} under {w}, which allows for its own weight. The bending stress
  must not exceed {sigma}, nor the sag 1/360 of the span. Take $E$ = {E}.
beam:
  length: L
  E: E
  points: {A: 0, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}]
questions:
  modulus:
    prompt: Find the least section modulus that the limit on stress allows.
    ask: max_moment()/sigma
    unit: in^3
  section:
    lightest: [W12x26, W14x22, W14x30, W16x31, W18x35, W21x44, W24x55]
    such_that: [max_bending_stress() <= sigma, abs(max_deflection()) <= L/360]
    weight: 2
