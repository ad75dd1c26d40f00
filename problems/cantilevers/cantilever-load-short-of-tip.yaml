title: Cantilever with a load short of the tip
topic: cantilevers
difficulty: 1
method: superposition
parameters:
  L: {min: 3, max: 6, step: 0.5, unit: m}
  a: {min: 1, max: 5, step: 0.5, unit: m}
  P: {min: 15, max: 45, step: 5, unit: kN}
  EI: {min: 50, max: 90, step: 10, unit: MN*m^2}
require: [a < L]
statement: >-
  A cantilever {L} long carries {P} at B, which is {a} from the wall. Nothing acts between
  B and the tip C. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: a, C: L}
  supports: [{type: fixed, at: A}]
  loads: [{type: force, at: B, down: P}]
questions:
  load_deflection: {ask: deflection(B), unit: mm}
  tip: {ask: deflection(C), unit: mm}
  formula: {ask: deflection(C), in_terms_of: [P, a, L, EI]}
