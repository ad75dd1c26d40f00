title: Simple span loaded on its middle half
topic: simple spans
difficulty: 2
method: integration
convention: down
parameters:
  a: {min: 1, max: 2, step: 0.25, unit: m}
  q: {min: 10, max: 30, step: 2, unit: kN/m}
  EI: {min: 30, max: 70, step: 10, unit: MN*m^2}
statement: >-
  A tank puts {q} on the middle half of a simple span of length $4a$, where $a$ = {a}.
  Take $EI$ = {EI}.
beam:
  length: 4*a
  EI: EI
  points: {A: 0, C: a, D: 2*a, E: 3*a, B: 4*a}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, from: C, to: E, down: q}]
questions:
  inner_moment: {ask: moment(x), in_terms_of: [q, a], over: [C, E]}
  left_slope: {ask: slope(A), unit: rad}
  largest_deflection: {ask: max_deflection(), unit: mm}
waive:
  mistake-passes: The load stops near the end, so running it on changes the slope by under 1%.
