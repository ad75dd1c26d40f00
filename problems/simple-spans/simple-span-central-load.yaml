title: Simple span with a central load
topic: simple spans
difficulty: 1
method: superposition
parameters:
  L: {min: 4, max: 8, step: 0.5, unit: m}
  P: {min: 20, max: 60, step: 5, unit: kN}
  E: 210 GPa
  section:
    rows:
      IPE 300: {I: 8356 cm^4}
      IPE 330: {I: 11770 cm^4}
      IPE 360: {I: 16270 cm^4}
      IPE 400: {I: 23130 cm^4}
statement: >-
  A steel {section} spans {L} between simple supports, and carries {P} at midspan. Take
  $E$ = {E} and $I$ = {I}.
beam:
  length: L
  EI: E*I
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: P}]
questions:
  left_slope: {ask: slope(A), unit: rad}
  largest_deflection: {ask: max_deflection(), unit: mm}
  formula: {ask: max_deflection(), in_terms_of: [P, L, E, I]}
