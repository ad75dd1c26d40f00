title: Laminations for a glulam beam
topic: beam design
difficulty: 3
method: superposition
parameters:
  L: {min: 6, max: 12, step: 0.5, unit: m}
  w: {min: 4, max: 10, step: 0.5, unit: kN/m}
  b: {choices: [115, 140, 165], unit: mm}
  t: 45 mm
  E: 12 GPa
  h: {unit: mm}
let:
  least: solve(deflection(C) = -L/300, h)
statement: >-
  A roof beam is glued up from boards {b} wide and {t} thick, laid flat. It spans {L} under
  {w}, and may sag by 1/300 of its span. Take $E$ = {E}.
cross_section: {shape: rectangle, width: b, depth: h}
beam:
  length: L
  E: E
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}]
questions:
  depth: {prompt: Find the least depth $h$., ask: least, unit: mm}
  boards: {prompt: 'How many boards are needed?', ask: ceil(least/t)}
