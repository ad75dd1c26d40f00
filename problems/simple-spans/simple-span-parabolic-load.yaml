title: Simple span under a parabolic load
topic: simple spans
difficulty: 3
method: load-integration
parameters:
  L: {min: 4, max: 8, step: 0.5, unit: m}
  w: {min: 20, max: 60, step: 5, unit: kN/m}
  EI: {min: 20, max: 50, step: 10, unit: MN*m^2}
statement: >-
  A heap of grain loads a simple span of {L} with an intensity $w x^2/L^2$, where $w$ =
  {w}. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w*x^2/L^2}]
questions:
  left_reaction: {ask: reaction(A), in_terms_of: [w, L]}
  largest_moment: {ask: max_moment(), unit: kN*m}
  centre_deflection: {ask: deflection(C), unit: mm}
