title: A beam on a heated post
topic: thermal effects
difficulty: 3
method: compatibility
parameters:
  L: {min: 5, max: 8, step: 0.5, unit: m}
  w: {min: 8, max: 16, step: 2, unit: kN/m}
  h: {min: 2, max: 4, step: 0.5, unit: m}
  dT: {min: 40, max: 80, step: 10, unit: K}
  EI: {min: 30, max: 60, step: 10, unit: MN*m^2}
  EA: {min: 100, max: 200, step: 50, unit: MN}
  alpha: 2.3e-5 1/K
statement: >-
  A beam spans {L}, and just touches an aluminium post {h} high at its middle. The beam is
  then loaded with {w}, and the post warms by {dT}. Take $EI$ = {EI}; for the post $EA$ =
  {EA} and $\alpha$ = {alpha}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L/2, C: L}
  supports:
    - {type: pin, at: A}
    - {type: post, at: B, EA: EA, height: h, alpha: alpha, temperature_change: dT}
    - {type: roller, at: C}
  loads: [{type: distributed, down: w}]
questions:
  post_force: {ask: reaction(B), unit: kN}
  formula: {ask: reaction(B), in_terms_of: [w, alpha, dT, h, L, EI, EA]}
