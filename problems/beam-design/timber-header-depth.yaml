title: Depth of a timber header
topic: beam design
difficulty: 2
parameters:
  L: {min: 8, max: 16, step: 1, unit: ft}
  w: {min: 300, max: 700, step: 25, unit: lbf/ft}
  b: {choices: [3.5, 5.5], unit: in}
  sigma: 1300 psi
  h: {unit: in}
let:
  least: solve(max_bending_stress() = sigma, h)
statement: >-
  A header {b} wide spans a garage door of {L} and carries {w}. The allowable bending
  stress is $\sigma$ = {sigma}.
cross_section: {shape: rectangle, width: b, depth: h}
beam:
  length: L
  points: {A: 0, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}]
questions:
  least_depth: {prompt: Find the least depth $h$., ask: least, unit: in}
  sawn_depth:
    prompt: Timber is sawn to whole inches. What depth should be ordered?
    ask: round_up(least, 1 in)
    unit: in
  formula: {prompt: Give the least depth as a formula., ask: least, in_terms_of: [w, L, b, sigma]}
