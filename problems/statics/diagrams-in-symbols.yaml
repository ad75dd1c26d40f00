title: Shear and moment diagrams in symbols
topic: statics
difficulty: 2
parameters:
  L: {min: 3, max: 8, step: 0.25, unit: m}
  w: {min: 4, max: 16, step: 1, unit: kN/m}
statement: A beam overhangs its span $L$ by a third, and carries a uniform load $w$ throughout.
beam:
  length: 4*L/3
  points: {A: 0, B: L, C: 4*L/3}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}]
questions:
  shear_diagram: {sketch: shear, in_terms_of: [w, L]}
  moment_diagram: {sketch: moment, in_terms_of: [w, L]}
  contraflexure: {ask: contraflexure(), unit: m}
