title: Conditions at supports that move
topic: beam equations
difficulty: 3
method: integration
convention: down
parameters:
  L: {min: 4, max: 7, step: 0.5, unit: m}
  w: {min: 6, max: 14, step: 1, unit: kN/m}
  k: {choices: [2000, 2500, 4000], unit: kN/m}
  s: {min: 4, max: 10, step: 2, unit: mm}
  EI: 20000 kN*m^2
statement: >-
  The pin A of this beam has settled by $s$ = {s}, and its end B rests on a rubber bearing of
  stiffness $k$ = {k}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A, settlement: s}, {type: spring, at: B, stiffness: k}]
  loads: [{type: distributed, down: w}]
questions:
  conditions: {conditions: boundary}
  middle: {ask: deflection(C), unit: mm}
  constant: {ask: deflection_constant(), in_terms_of: [EI, s]}
