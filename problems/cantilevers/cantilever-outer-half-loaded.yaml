title: Cantilever loaded on its outer half
topic: cantilevers
difficulty: 2
method: superposition
parameters:
  L: {min: 2, max: 5, step: 0.5, unit: m}
  w: {min: 6, max: 20, step: 2, unit: kN/m}
  EI: {min: 30, max: 80, step: 10, unit: MN*m^2}
statement: >-
  Stacked materials put {w} on the outer half of a cantilever {L} long. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L/2, C: L}
  supports: [{type: fixed, at: A}]
  loads: [{type: distributed, from: B, to: C, down: w}]
questions:
  shear_diagram: {sketch: shear}
  tip_deflection: {ask: deflection(C), unit: mm}
  formula: {ask: deflection(C), in_terms_of: [w, L, EI]}
