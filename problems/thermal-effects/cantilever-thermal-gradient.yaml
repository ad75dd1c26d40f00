title: Cantilever warmed from below
topic: thermal effects
difficulty: 2
method: integration
parameters:
  L: {min: 2, max: 4, step: 0.25, unit: m}
  d: {min: 150, max: 300, step: 50, unit: mm}
  T1: {min: 5, max: 15, step: 5, unit: K}
  T2: {min: 30, max: 60, step: 5, unit: K}
  metal:
    rows:
      steel: {alpha: 1.2e-5 1/K}
      stainless steel: {alpha: 1.7e-5 1/K}
      aluminium: {alpha: 2.3e-5 1/K}
  EI: {unit: kN*m^2}
require: [T1 < T2]
statement: >-
  A cantilever of {metal}, {L} long and {d} deep, is over an oven. Its top warms by {T1}
  and its bottom by {T2}, with a steady change between. Take $\alpha$ = {alpha}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}]
  loads: [{type: thermal, top: T1, bottom: T2, alpha: alpha, depth: d}]
questions:
  tip_slope: {ask: slope(B), unit: rad}
  tip_deflection: {ask: deflection(B), unit: mm}
  curve: {ask: deflection(x), in_terms_of: [alpha, T1, T2, d]}
