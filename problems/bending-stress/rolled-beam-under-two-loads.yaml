title: Rolled beam under two secondary beams
topic: bending stress
difficulty: 1
method: superposition
parameters:
  size: {sections: [IPE300, IPE330, IPE360, IPE400]}
  a: {min: 1.6, max: 2.4, step: 0.2, unit: m}
  P: {min: 24, max: 44, step: 2, unit: kN}
  E: 210 GPa
statement: >-
  A steel {size} carries a secondary beam at each third of its span, and each brings {P}.
  Ignore its own weight.
cross_section: {name: size}
beam:
  length: 3*a
  E: E
  points: {A: 0, B: a, C: 2*a, D: 3*a}
  supports: [{type: pin, at: A}, {type: roller, at: D}]
  loads: [{type: force, at: B, down: P}, {type: force, at: C, down: P}]
questions:
  stress: {ask: max_bending_stress(), unit: MPa}
  radius: {ask: radius_of_curvature(B), unit: m}
  sag: {ask: max_deflection(), unit: mm}
