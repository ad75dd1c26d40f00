title: Constants of integration for a cantilever
topic: beam equations
difficulty: 1
method: integration
parameters:
  L: {min: 1.5, max: 4, step: 0.25, unit: m}
  w: {min: 3, max: 12, step: 1, unit: kN/m}
  P: {min: 4, max: 12, step: 2, unit: kN}
  EI: {unit: kN*m^2}
statement: >-
  With $x$ measured from the free end of a cantilever, the moment is easy to write, but
  neither constant of integration is zero.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: B}]
  loads: [{type: distributed, down: w}, {type: force, at: A, down: P}]
questions:
  conditions: {conditions: boundary}
  first: {ask: slope_constant(), unit: kN*m^2}
  second: {ask: deflection_constant(), unit: kN*m^3}
  formula: {ask: deflection_constant(), in_terms_of: [w, P, L]}
