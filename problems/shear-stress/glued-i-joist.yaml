title: Glue lines of a timber I-joist
topic: shear stress
difficulty: 2
parameters:
  L: {min: 3, max: 4.2, step: 0.3, unit: m}
  a: {min: 0.8, max: 1.2, step: 0.1, unit: m}
  P: {min: 3, max: 7, step: 0.5, unit: kN}
  h: {choices: [240, 300, 360], unit: mm}
  t: {choices: [18, 22], unit: mm}
statement: Two flanges are glued to the edges of a web to make a joist, which carries {P} at C.
cross_section: {shape: i, width: 90 mm, depth: h, web: t, flange: 40 mm}
beam:
  length: L
  points: {A: 0, C: a, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: P}]
questions:
  shear_force: {ask: max_shear(), unit: kN}
  glue:
    prompt: Find the shear stress in the lower glue line, just to the left of C.
    ask: shear_stress(40 mm, C, left)
    unit: kPa
  web: {ask: max_shear_stress(), unit: kPa}
