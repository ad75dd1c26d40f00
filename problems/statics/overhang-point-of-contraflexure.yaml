title: Where sagging turns to hogging
topic: statics
difficulty: 2
parameters:
  L: {min: 6, max: 9, step: 0.5, unit: m}
  a: {min: 1.5, max: 2.5, step: 0.25, unit: m}
  w: {min: 12, max: 24, step: 2, unit: kN/m}
  P: {min: 20, max: 60, step: 5, unit: kN}
require: [w*L^2/14 < P*a < w*L^2/4]
statement: >-
  A concrete beam needs steel at the bottom where it sags, and at the top where it hogs.
  This one carries {w} on its span and {P} at the tip of its overhang.
beam:
  length: L + a
  points: {A: 0, B: L, C: L + a}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: distributed, from: A, to: B, down: w}
    - {type: force, at: C, down: P}
questions:
  sagging: {ask: max_sagging_moment(), unit: kN*m}
  sagging_at: {ask: max_sagging_moment_at(), unit: m}
  hogging_at: {ask: max_hogging_moment_at(), unit: m}
  contraflexure: {ask: contraflexure(), in_terms_of: [w, P, a, L]}
