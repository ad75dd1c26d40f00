title: Steel strip bent to an arc
topic: bending stress
difficulty: 1
parameters:
  L: {min: 200, max: 300, step: 20, unit: mm}
  b: {choices: [20, 25, 30], unit: mm}
  t: {choices: [2.5, 3], unit: mm}
  M: {min: 1.5, max: 3, step: 0.25, unit: N*m}
  E: 200 GPa
statement: Equal and opposite couples of {M} bend a strip of spring steel into an arc.
cross_section: {shape: rectangle, width: b, depth: t}
beam:
  length: L
  E: E
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: couple, at: A, clockwise: M}
    - {type: couple, at: B, counterclockwise: M}
questions:
  radius: {ask: radius_of_curvature(C), unit: m}
  stress: {ask: max_bending_stress(), unit: MPa}
  curvature: {ask: curvature(C), in_terms_of: [M, E, b, t]}
