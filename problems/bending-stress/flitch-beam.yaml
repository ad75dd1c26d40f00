title: Flitch beam
topic: bending stress
difficulty: 3
method: superposition
parameters:
  L: {min: 3.5, max: 5, step: 0.25, unit: m}
  w: {min: 3, max: 6, step: 0.5, unit: kN/m}
  b: {choices: [50, 63, 75], unit: mm}
  h: {choices: [200, 225, 250], unit: mm}
  t: {choices: [8, 10, 12], unit: mm}
  E_t: 10 GPa
  E_s: 200 GPa
statement: >-
  A steel plate ($E_s$ = {E_s}) is bolted between two timbers ($E_t$ = {E_t}) of the same
  depth, so that the three bend as one. The beam spans {L} under {w}.
cross_section:
  parts:
    - {shape: rectangle, width: b, depth: h, offset: -(b + t)/2, E: E_t}
    - {shape: rectangle, width: t, depth: h, E: E_s}
    - {shape: rectangle, width: b, depth: h, offset: (b + t)/2, E: E_t}
beam:
  length: L
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}]
questions:
  timber:
    prompt: Find the stress at the bottom of the timber at C.
    ask: bending_stress(bottom, C, 1)
    unit: MPa
  steel:
    prompt: Find the stress at the bottom of the steel at C.
    ask: bending_stress(bottom, C, 2)
    unit: MPa
  sag: {ask: deflection(C), unit: mm}
