title: The load, from the force in a prop
topic: indeterminate beams
difficulty: 2
method: integration
parameters:
  L: {min: 2, max: 4, step: 0.2, unit: m}
  R: {min: 12, max: 36, step: 2, unit: kN}
  EI: {min: 4, max: 10, step: 2, unit: MN*m^2}
  w: {unit: kN/m}
let:
  w_found: solve(reaction(B) = R, w)
statement: >-
  A cantilever {L} long carries an unknown uniform load $w$. A prop holds its tip level
  with the wall, and a load cell in the prop reads {R}. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}]
questions:
  intensity:
    prompt: Find the load $w$.
    ask: w_found
    unit: kN/m
  formula:
    prompt: Give $w$ as a formula, where $R$ is the force in the prop.
    ask: w_found
    in_terms_of: [R, L]
  prop_slope:
    prompt: Find the slope at B.
    ask: slope(B)/w*w_found
    unit: rad
