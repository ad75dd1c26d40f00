title: Triangular bar in bending
topic: cross-sections
difficulty: 1
parameters:
  b: {min: 30, max: 60, step: 5, unit: mm}
  h: {min: 40, max: 70, step: 5, unit: mm}
  M: {min: 150, max: 300, step: 10, unit: N*m}
statement: An aluminium bar of triangular section carries a sagging moment $M$ = {M}.
cross_section: {shape: triangle, width: b, depth: h, moment: M}
questions:
  apex: {ask: bending_stress(top), unit: MPa}
  base: {ask: bending_stress(bottom), unit: MPa}
  modulus: {ask: section_modulus(), in_terms_of: [b, h]}
