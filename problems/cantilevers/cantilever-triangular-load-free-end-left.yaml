title: A load that grows towards the wall
topic: cantilevers
difficulty: 2
method: integration
parameters:
  L: {min: 2, max: 4, step: 0.25, unit: m}
  w: {min: 15, max: 45, step: 5, unit: kN/m}
  EI: {min: 10, max: 30, step: 5, unit: MN*m^2}
statement: >-
  The load on a cantilever {L} long grows steadily from nothing at the free end A to {w}
  at the wall. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: B}]
  loads: [{type: distributed, down: [0, w]}]
questions:
  moment_curve: {ask: moment(x), in_terms_of: [w, L]}
  tip_deflection: {ask: deflection(A), unit: mm}
  formula: {ask: deflection(A), in_terms_of: [w, L, EI]}
