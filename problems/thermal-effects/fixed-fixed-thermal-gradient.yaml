title: Built-in beam warmed from below
topic: thermal effects
difficulty: 2
method: integration
parameters:
  L: {min: 4, max: 8, step: 1, unit: m}
  d: {min: 250, max: 450, step: 50, unit: mm}
  T: {min: 10, max: 30, step: 2, unit: K}
  EI: {min: 20, max: 60, step: 5, unit: MN*m^2}
  alpha: 1.2e-5 1/K
statement: >-
  A beam {L} long and {d} deep is built in at both ends. Its bottom warms by {T} and its
  top cools by as much, so that its length does not change. Take $EI$ = {EI} and $\alpha$
  = {alpha}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: L/2, B: L}
  supports: [{type: fixed, at: A}, {type: fixed, at: B}]
  loads: [{type: thermal, top: -T, bottom: T, alpha: alpha, depth: d}]
questions:
  bending_moment: {ask: moment(C), unit: kN*m}
  formula: {ask: moment(C), in_terms_of: [alpha, T, d, L, EI]}
