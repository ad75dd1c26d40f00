title: Conditions at a hinge
topic: beam equations
difficulty: 2
method: integration
parameters:
  a: {min: 2, max: 3.5, step: 0.25, unit: m}
  b: {min: 3, max: 5, step: 0.5, unit: m}
  w: {min: 4, max: 12, step: 1, unit: kN/m}
  EI: 18000 kN*m^2
statement: A span BC is hinged to the tip of a cantilever AB, and carries {w}.
beam:
  length: a + b
  EI: EI
  points: {A: 0, B: a, C: a + b}
  hinges: [B]
  supports: [{type: fixed, at: A}, {type: roller, at: C}]
  loads: [{type: distributed, from: B, to: C, down: w}]
questions:
  conditions: {conditions: all, weight: 2}
  hinge: {ask: deflection(B), unit: mm}
  slope: {ask: 'slope(B, left)', in_terms_of: [w, a, b, EI]}
