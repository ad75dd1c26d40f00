title: Safe load on a runway beam
topic: beam design
difficulty: 2
parameters:
  size: {sections: [W250x32.7, W310x38.7, W310x60, W360x44]}
  L: {min: 4, max: 7, step: 0.25, unit: m}
  w: {choices: [1, 1.5, 2], unit: kN/m}
  sigma: {choices: [140, 165], unit: MPa}
  P: {unit: kN}
statement: >-
  A hoist hangs at the middle of a {size} that spans {L}. The beam and its fittings weigh
  {w}, and the allowable bending stress is {sigma}.
cross_section: {name: size}
beam:
  length: L
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}, {type: force, at: C, down: P}]
questions:
  safe_moment:
    prompt: Find the greatest bending moment that the section may carry.
    ask: sigma*section_modulus()
    unit: kN*m
  safe_load:
    prompt: Find the greatest load $P$ that the hoist may apply.
    ask: solve(max_bending_stress() = sigma, P)
    unit: kN
