title: Timber beam with a steel strap
topic: bending stress
difficulty: 2
parameters:
  b: {choices: [3.5, 5.5], unit: in}
  h: {choices: [7.25, 9.25, 11.25], unit: in}
  t: {choices: [0.25, 0.375, 0.5], unit: in}
  M: {min: 30, max: 60, step: 2, unit: kip*in}
  E_w: 1450 ksi
  E_s: 29000 ksi
statement: >-
  A steel strap ($E_s$ = {E_s}) is screwed to the underside of a wooden beam ($E_w$ =
  {E_w}). Together they carry a sagging moment of {M}.
cross_section:
  parts:
    - {shape: rectangle, width: b, depth: h, bottom: t, E: E_w}
    - {shape: rectangle, width: b, depth: t, E: E_s}
  moment: M
questions:
  neutral_axis: {ask: centroid(), unit: in}
  transformed: {ask: second_moment(), unit: in^4}
  wood: {ask: bending_stress(top), unit: psi}
  steel: {ask: bending_stress(bottom), unit: psi}
