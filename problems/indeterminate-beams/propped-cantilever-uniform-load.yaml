title: Propped cantilever with a uniform load
topic: indeterminate beams
difficulty: 2
method: compatibility
parameters:
  L: {min: 4, max: 8, step: 0.25, unit: m}
  w: {min: 8, max: 30, step: 1, unit: kN/m}
  EI: {min: 20, max: 50, step: 10, unit: MN*m^2}
statement: >-
  A beam {L} long is built in at A and rests on a roller at B. It carries {w} throughout.
  Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, C: L/2, B: L}
  supports: [{type: fixed, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: w}]
questions:
  prop_reaction: {ask: reaction(B), in_terms_of: [w, L]}
  wall_couple: {ask: reaction_moment(A), unit: kN*m}
  centre_deflection: {ask: deflection(C), unit: mm}
  moment_diagram: {sketch: moment}
