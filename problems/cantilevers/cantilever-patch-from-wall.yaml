title: Load spread out from the wall
topic: cantilevers
difficulty: 2
method: superposition
parameters:
  L: {min: 4, max: 6, step: 0.5, unit: m}
  a: {min: 1.5, max: 2.5, step: 0.25, unit: m}
  w: {min: 8, max: 24, step: 2, unit: kN/m}
  EI: {min: 15, max: 45, step: 10, unit: MN*m^2}
require: [a < L]
statement: >-
  A cantilever {L} long carries {w} from the wall as far as B, a distance of {a}. Take
  $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: a, C: L}
  supports: [{type: fixed, at: A}]
  loads: [{type: distributed, from: A, to: B, down: w}]
questions:
  patch_end_slope: {ask: slope(B), unit: rad}
  tip_deflection: {ask: deflection(C), unit: mm}
  formula: {ask: deflection(C), in_terms_of: [w, a, L, EI]}
