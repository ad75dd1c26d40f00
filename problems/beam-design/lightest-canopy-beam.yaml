title: Lightest beam for a canopy
topic: beam design
difficulty: 2
parameters:
  L: {min: 2, max: 3.5, step: 0.25, unit: m}
  w: {min: 4, max: 10, step: 1, unit: kN/m}
  P: {min: 4, max: 16, step: 2, unit: kN}
  sigma: 165 MPa
let:
  S: (w*L^2/2 + P*L)/sigma
require: # No section is within rounding of the limit.
  - abs(S/(230 cm^3) - 1) > 0.02
  - abs(S/(351 cm^3) - 1) > 0.02
  - abs(S/(560 cm^3) - 1) > 0.02
statement: >-
  A canopy beam projects {L}. It carries {w}, which allows for its own weight, and {P} at
  its tip. The allowable bending stress is {sigma}.
beam:
  length: L
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}]
  loads: [{type: distributed, down: w}, {type: force, at: B, down: P}]
questions:
  moment: {ask: moment(A), unit: kN*m}
  formula: {ask: moment(A), in_terms_of: [w, P, L]}
  section:
    lightest: [UB203x133x25, UB254x146x31, UB305x165x40, UB356x171x51, UC203x203x46]
    such_that: [max_bending_stress() <= sigma]
