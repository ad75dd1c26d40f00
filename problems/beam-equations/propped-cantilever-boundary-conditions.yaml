title: Boundary conditions of a propped cantilever
topic: beam equations
difficulty: 2
method: load-integration
parameters:
  L: {min: 4, max: 8, step: 0.25, unit: m}
  w: {min: 6, max: 30, step: 2, unit: kN/m}
  EI: {unit: kN*m^2}
statement: The load on a propped cantilever falls from $w$ = {w} at the wall to nothing at the prop.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: [w, 0]}]
questions:
  conditions: {conditions: boundary}
  intensity: {ask: load(x), in_terms_of: [w, L]}
  prop: {ask: reaction(B), unit: kN}
