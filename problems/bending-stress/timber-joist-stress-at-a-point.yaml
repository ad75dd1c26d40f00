title: Stress in a timber joist
topic: bending stress
difficulty: 1
parameters:
  L: {min: 10, max: 15, step: 1, unit: ft}
  w: {min: 50, max: 90, step: 5, unit: lbf/ft}
  a: {choices: [2, 3, 4], unit: ft}
  b: 1.5 in
  h: {choices: [9.25, 11.25], unit: in}
statement: A floor joist, {b} by {h}, spans {L} and carries {w}.
cross_section: {shape: rectangle, width: b, depth: h}
beam:
  length: L
  points: {A: 0, C: a, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}]
questions:
  greatest: {ask: max_bending_stress(), unit: psi}
  at_a_point: {ask: 'bending_stress(top - (2 in), C)', unit: psi}
  formula: {ask: max_bending_stress(), in_terms_of: [w, L, b, h]}
