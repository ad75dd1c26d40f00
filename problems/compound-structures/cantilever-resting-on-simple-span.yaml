title: A cantilever resting on another beam
topic: compound structures
difficulty: 3
method: compatibility
parameters:
  a: {min: 2, max: 3, step: 0.25, unit: m}
  L: {min: 4, max: 7, step: 0.5, unit: m}
  P: {min: 30, max: 70, step: 5, unit: kN}
  EI: {min: 10, max: 30, step: 5, unit: MN*m^2}
statement: >-
  The tip of a cantilever {a} long just touches the middle of a simple span of {L}. A load
  of {P} is then put on that tip. Both beams have $EI$ = {EI}.
beams:
  DE:
    length: a
    EI: EI
    points: {D: 0, E: a}
    supports: [{type: fixed, at: D}]
    loads: [{type: force, at: E, down: P}]
  AC:
    length: L
    EI: EI
    points: {A: 0, B: L/2, C: L}
    supports: [{type: pin, at: A}, {type: roller, at: C}]
links:
  - {type: contact, between: [DE.E, AC.B]}
questions:
  contact_force: {ask: link_force(DE.E), unit: kN}
  contact_deflection: {ask: deflection(AC.B), unit: mm}
  formula: {ask: link_force(DE.E), in_terms_of: [P, a, L, EI]}
