title: Pure bending between two end couples
topic: simple spans
difficulty: 1
method: integration
parameters:
  L: {min: 3, max: 6, step: 0.5, unit: m}
  M: {min: 6, max: 24, step: 2, unit: kN*m}
  E: 210 GPa
  section:
    rows:
      IPE 200: {I: 1943 cm^4}
      IPE 220: {I: 2772 cm^4}
      IPE 240: {I: 3892 cm^4}
      IPE 270: {I: 5790 cm^4}
statement: >-
  Equal and opposite couples of {M} bend a steel {section} that spans {L}, so that it
  sags. Take $E$ = {E} and $I$ = {I}.
beam:
  length: L
  EI: E*I
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads:
    - {type: couple, at: A, clockwise: M}
    - {type: couple, at: B, counterclockwise: M}
questions:
  deflected_shape: {sketch: deflection}
  centre_deflection: {ask: deflection(C), unit: mm}
  formula: {ask: deflection(C), in_terms_of: [M, L, E, I]}
