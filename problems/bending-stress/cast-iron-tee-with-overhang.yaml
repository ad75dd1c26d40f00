title: Cast-iron tee with an overhang
topic: bending stress
difficulty: 3
parameters:
  L: {min: 3, max: 3.6, step: 0.2, unit: m}
  a: {min: 1.2, max: 1.5, step: 0.1, unit: m}
  w: {min: 5, max: 10, step: 0.5, unit: kN/m}
  h: {min: 160, max: 200, step: 10, unit: mm}
statement: >-
  Cast iron is weak in tension, so this tee is laid with its flange down. It carries {w}
  over its span and its overhang. Check both the sagging and the hogging section.
cross_section: {shape: tee, width: 150 mm, depth: h, web: 25 mm, flange: 30 mm, flip: true}
beam:
  length: L + a
  points: {A: 0, B: L, C: L + a}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}]
questions:
  sagging: {ask: max_sagging_moment(), unit: kN*m}
  hogging: {ask: max_hogging_moment(), unit: kN*m}
  tension: {ask: max_tensile_stress(), unit: MPa, weight: 2}
  compression: {ask: max_compressive_stress(), unit: MPa, weight: 2}
