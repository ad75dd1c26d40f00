title: Shear and moment diagrams for an overhanging beam
topic: statics
difficulty: 1
parameters:
  L: {min: 16, max: 24, step: 2, unit: ft}
  a: {min: 3, max: 6, step: 1, unit: ft}
  w: {min: 1, max: 2, step: 0.25, unit: kip/ft}
  P: {min: 2, max: 6, step: 1, unit: kip}
  EI: {unit: kip*ft^2}
statement: >-
  A beam carries {w} over its span of {L}, and {P} at the tip of an overhang of {a}.
beam:
  length: L + a
  EI: EI
  points: {A: 0, B: L, C: L + a}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: distributed, from: A, to: B, down: w}
    - {type: force, at: C, down: P}
questions:
  left_reaction: {ask: reaction(A), unit: kip}
  formula: {ask: reaction(B), in_terms_of: [w, P, a, L]}
  shear_diagram: {sketch: shear}
  moment_diagram: {sketch: moment}
