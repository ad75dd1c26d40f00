title: Footbridge in the sun
topic: thermal effects
difficulty: 2
method: integration
parameters:
  L: {min: 10, max: 20, step: 1, unit: m}
  d: {min: 500, max: 900, step: 100, unit: mm}
  T1: {min: 20, max: 35, step: 5, unit: K}
  T2: {min: 4, max: 10, step: 2, unit: K}
  alpha: 1.2e-5 1/K
  EI: {unit: kN*m^2}
require: [T2 < T1]
statement: >-
  The sun warms the top of a simply supported steel footbridge by {T1} and its bottom by
  {T2}, with a steady change between. It spans {L} and is {d} deep. Take $\alpha$ =
  {alpha}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: thermal, top: T1, bottom: T2, alpha: alpha, depth: d}]
questions:
  left_slope: {ask: slope(A), unit: rad}
  centre_deflection: {ask: deflection(C), unit: mm}
  formula: {ask: deflection(C), in_terms_of: [alpha, T1, T2, d, L]}
