title: Shear in a short timber beam
topic: shear stress
difficulty: 1
parameters:
  L: {min: 1.5, max: 2.5, step: 0.25, unit: m}
  w: {min: 10, max: 20, step: 1, unit: kN/m}
  b: {choices: [100, 125, 150], unit: mm}
  h: {choices: [250, 275, 300], unit: mm}
statement: A timber lintel spans {L} under {w}. In so short a beam, shear may govern.
cross_section: {shape: rectangle, width: b, depth: h}
beam:
  length: L
  points: {A: 0, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}]
questions:
  greatest: {ask: max_shear_stress(), unit: MPa}
  near_the_bottom: {ask: 'shear_stress(50 mm, A)', unit: MPa}
  formula: {ask: max_shear_stress(), in_terms_of: [w, L, b, h]}
