title: Cantilever resting on a spring
topic: elastic supports
difficulty: 2
method: compatibility
parameters:
  L: {min: 2.5, max: 4, step: 0.5, unit: m}
  w: {min: 8, max: 20, step: 2, unit: kN/m}
  k: {min: 400, max: 1600, step: 200, unit: kN/m}
  EI: {min: 8, max: 20, step: 4, unit: MN*m^2}
statement: >-
  A cantilever {L} long carries {w}. Its tip rests on a spring of stiffness {k}, which is
  just touching before the load is put on. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}, {type: spring, at: B, stiffness: k}]
  loads: [{type: distributed, down: w}]
questions:
  spring_force: {ask: reaction(B), unit: kN}
  tip_deflection: {ask: deflection(B), unit: mm}
  formula: {ask: reaction(B), in_terms_of: [w, L, k, EI]}
