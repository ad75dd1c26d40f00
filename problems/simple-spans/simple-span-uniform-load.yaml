title: Simple span with a uniform load
topic: simple spans
difficulty: 1
method: integration
parameters:
  L: {min: 4, max: 8, step: 0.5, unit: m}
  w: {min: 6, max: 20, step: 1, unit: kN/m}
  EI: {min: 30, max: 70, step: 10, unit: MN*m^2}
statement: >-
  A simply supported beam spans {L} and carries {w} along its whole length. Take $EI$ =
  {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}]
questions:
  moment_diagram: {sketch: moment}
  largest_deflection: {ask: max_deflection(), unit: mm}
  curve: {ask: deflection(x), in_terms_of: [w, L, EI]}
