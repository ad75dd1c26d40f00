title: Conjugate beam for a span with a stiffer half
topic: simple spans
difficulty: 2
method: conjugate-beam
parameters:
  L: {min: 6, max: 10, step: 0.5, unit: m}
  P: {min: 20, max: 60, step: 5, unit: kN}
  EI: {choices: [30000, 40000, 50000], unit: kN*m^2}
statement: >-
  The left half of this span is twice as stiff as the right. Use the conjugate beam to find
  how it bends under {P} at its middle.
beam:
  length: L
  EI: [{to: C, value: 2*EI}, {to: B, value: EI}]
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: P}]
questions:
  left_slope: {ask: slope(A), unit: rad}
  middle: {ask: deflection(C), unit: mm}
  right_slope: {ask: slope(B), in_terms_of: [P, L, EI]}
