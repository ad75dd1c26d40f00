title: A beam resting on the arm of a frame
topic: compound structures
difficulty: 3
method: rigidized-parts
convention: down
parameters:
  L: {min: 2, max: 3.5, step: 0.25, unit: m}
  F: {min: 6, max: 20, step: 2, unit: kN}
  EI: {min: 20, max: 50, step: 5, unit: MN*m^2}
  EA: {min: 800, max: 1600, step: 400, unit: MN}
statement: >-
  The beam AB carries {F} at its middle, and rests at B on the arm of a welded frame CDG.
  All three members are {L} long, with $EI$ = {EI}. The column has $EA$ = {EA}.
beams:
  AB:
    length: L
    EI: EI
    points: {A: 0, E: L/2, B: L}
    supports: [{type: pin, at: A}]
    loads: [{type: force, at: E, down: F}]
  CD:
    length: L
    EI: EI
    points: {C: 0, D: L}
  DG:
    length: L
    EI: EI
    EA: EA
    direction: down
    points: {D: 0, G: L}
    supports: [{type: fixed, at: G}]
links:
  - {type: contact, between: [AB.B, CD.C]}
  - {type: rigid, between: [CD.D, DG.D]}
questions:
  arm_deflection: {ask: deflection(CD.C), unit: mm}
  load_deflection: {ask: deflection(AB.E), unit: mm}
  formula: {ask: deflection(CD.C), in_terms_of: [F, L, EI, EA]}
