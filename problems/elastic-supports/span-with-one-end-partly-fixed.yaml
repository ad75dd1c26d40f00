title: Span with one end partly fixed
topic: elastic supports
difficulty: 3
method: unit-load
parameters:
  L: {min: 5, max: 8, step: 0.5, unit: m}
  w: {min: 8, max: 20, step: 1, unit: kN/m}
  k: {min: 6000, max: 15000, step: 3000, unit: kN*m/rad}
  EI: 25000 kN*m^2
statement: >-
  The column at A resists the turning of this beam's end, as a spring of stiffness $k$ = {k}
  would.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports:
    - {type: pin, at: A}
    - {type: rotational_spring, at: A, stiffness: k}
    - {type: roller, at: B}
  loads: [{type: distributed, down: w}]
questions:
  end_moment: {ask: moment(A), unit: kN*m}
  end_slope: {ask: slope(A), unit: rad}
  formula: {ask: moment(A), in_terms_of: [w, L, EI, k]}
