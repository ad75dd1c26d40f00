title: Barge with its cargo amidships
topic: statics
difficulty: 2
parameters:
  a: {min: 5, max: 10, step: 1, unit: m}
  b: {min: 10, max: 20, step: 2, unit: m}
  w: {min: 60, max: 120, step: 10, unit: kN/m}
let:
  q: w*b/(2*a + b)
statement: >-
  A barge floats level with a cargo of {w} over the middle {b} of its length. The water
  balances the cargo with a uniform push $q$. Leave out the hull, which floats itself.
beam:
  length: 2*a + b
  points: {A: 0, B: a, C: a + b, D: 2*a + b}
  loads:
    - {type: distributed, from: B, to: C, down: w}
    - {type: distributed, up: q}
questions:
  buoyancy: {prompt: Find $q$., ask: q, unit: kN/m}
  shear: {ask: shear(B), unit: kN}
  moment: {ask: max_moment(), unit: kN*m}
  formula: {ask: max_moment(), in_terms_of: [w, a, b]}
