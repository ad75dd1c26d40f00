title: Diameter of a pulley shaft
topic: beam design
difficulty: 2
parameters:
  L: {min: 400, max: 700, step: 50, unit: mm}
  a: {min: 100, max: 200, step: 20, unit: mm}
  P: {min: 2, max: 8, step: 0.5, unit: kN}
  sigma: {choices: [70, 90], unit: MPa}
  d: {unit: mm}
statement: >-
  A belt pulls down with {P} on an idler pulley at the end of a solid shaft. The bending
  stress must not exceed {sigma}.
cross_section: {shape: circle, diameter: d}
beam:
  length: L + a
  points: {A: 0, B: L, C: L + a}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: P}]
questions:
  moment: {ask: max_moment(), unit: N*m}
  least_diameter: {ask: 'solve(max_bending_stress() = sigma, d)', unit: mm}
  stock_diameter: {ask: 'round_up(solve(max_bending_stress() = sigma, d), 5 mm)', unit: mm}
