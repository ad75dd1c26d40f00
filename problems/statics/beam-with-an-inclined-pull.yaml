title: Reactions to an inclined pull
topic: statics
difficulty: 1
parameters:
  L: {min: 4, max: 7, step: 0.5, unit: m}
  a: {min: 1, max: 3, step: 0.5, unit: m}
  P: {min: 8, max: 24, step: 2, unit: kN}
  theta: {choices: [25, 30, 35, 55, 60, 65], unit: deg}
require: [a < L]
statement: A cable pulls on a beam at C with a force $P$ = {P}, at $\theta$ = {theta} below the horizontal.
beam:
  length: L
  points: {A: 0, C: a, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, size: P, angle: -theta}]
questions:
  free_body: {sketch: free-body}
  horizontal: {ask: horizontal_reaction(A), unit: kN}
  axial: {ask: 'axial_force(C, left)', unit: kN}
  roller: {ask: reaction(B), in_terms_of: [P, theta, a, L]}
