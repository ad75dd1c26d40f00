title: A trapezoidal load
topic: cantilevers
difficulty: 3
method: load-integration
parameters:
  L: {min: 2, max: 4, step: 0.5, unit: m}
  w1: {min: 4, max: 12, step: 2, unit: kN/m}
  w2: {min: 18, max: 36, step: 3, unit: kN/m}
  EI: {min: 20, max: 50, step: 10, unit: MN*m^2}
statement: >-
  Drifted snow loads a cantilever {L} long with {w1} at its free end A, rising steadily to
  {w2} at the wall. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: B}]
  loads: [{type: distributed, down: [w1, w2]}]
questions:
  shear_curve: {ask: shear(x), in_terms_of: [w1, w2, L]}
  tip_slope: {ask: slope(A), unit: rad}
  tip_deflection: {ask: deflection(A), unit: mm}
