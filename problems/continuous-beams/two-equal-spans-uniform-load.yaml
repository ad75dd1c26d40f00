title: Two equal spans
topic: continuous beams
difficulty: 2
method: compatibility
parameters:
  L: {min: 3, max: 7, step: 0.25, unit: m}
  w: {min: 6, max: 30, step: 1, unit: kN/m}
  EI: {unit: kN*m^2}
statement: >-
  A beam of constant $EI$ runs over two equal spans of {L}, and carries {w} throughout.
beam:
  length: 2*L
  EI: EI
  points: {A: 0, B: L, C: 2*L}
  supports: [{type: pin, at: A}, {type: roller, at: B}, {type: roller, at: C}]
  loads: [{type: distributed, down: w}]
questions:
  middle_reaction: {ask: reaction(B), unit: kN}
  middle_moment: {ask: moment(B), in_terms_of: [w, L]}
  shear_diagram: {sketch: shear}
