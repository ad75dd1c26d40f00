title: A parabolic load
topic: cantilevers
difficulty: 3
method: moment-area
parameters:
  L: {min: 2, max: 4, step: 0.25, unit: m}
  w: {min: 20, max: 60, step: 5, unit: kN/m}
  EI: {min: 6, max: 16, step: 2, unit: MN*m^2}
statement: >-
  A cantilever {L} long carries a load of intensity $w x^2/L^2$, where $x$ is measured
  from the free end A and $w$ = {w}. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: B}]
  loads: [{type: distributed, down: w*x^2/L^2}]
questions:
  tip_slope: {ask: slope(A), unit: rad}
  tip_deflection: {ask: deflection(A), unit: mm}
  formula: {ask: deflection(A), in_terms_of: [w, L, EI]}
