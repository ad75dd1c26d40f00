title: Which limits does the joist meet?
topic: concepts
difficulty: 2
method: superposition
parameters:
  L: {min: 3, max: 4.2, step: 0.3, unit: m}
  w: {min: 1.5, max: 4.5, step: 0.1, unit: kN/m}
  h: {choices: [175, 200, 225], unit: mm}
  sigma: 10 MPa
  delta: 12 mm
  E: 11 GPa
require: # Neither limit is met or missed by rounding.
  - abs(max_bending_stress()/sigma - 1) > 0.02
  - abs(abs(max_deflection())/delta - 1) > 0.02
statement: A timber joist spans {L} under {w}.
cross_section: {shape: rectangle, width: 63 mm, depth: h}
beam:
  length: L
  E: E
  points: {A: 0, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}]
questions:
  limits:
    prompt: Which limits does it meet?
    options:
      strength: A bending stress of at most {sigma}
      stiffness: A sag of at most {delta}
      neither: Neither
    correct:
      strength: max_bending_stress() <= sigma
      stiffness: abs(max_deflection()) <= delta
      neither: otherwise
  greatest_shear:
    prompt: Where is the shear stress greatest?
    options:
      end_axis: At the supports, at mid-depth
      end_face: At the supports, on the top and bottom faces
      middle_axis: At midspan, at mid-depth
      middle_face: At midspan, on the top and bottom faces
    correct: end_axis
    explanation: In $\tau = VQ/Ib$, $V$ is greatest at the supports and $Q$ at the neutral axis.
