title: Fixed beam with a wall that yields
topic: indeterminate beams
difficulty: 3
method: compatibility
parameters:
  L: {min: 5, max: 8, step: 0.5, unit: m}
  w: {min: 16, max: 30, step: 2, unit: kN/m}
  phi: {min: 0.001, max: 0.002, step: 0.00025, unit: rad}
  EI: 24000 kN*m^2
statement: >-
  A beam is built in at both ends and carries {w}. The wall at B yields, and turns
  counterclockwise by $\phi$ = {phi}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}, {type: fixed, at: B, rotation: phi}]
  loads: [{type: distributed, down: w}]
questions:
  firm_end: {ask: moment(A), unit: kN*m}
  yielding_end: {ask: moment(B), in_terms_of: [w, L, EI, phi]}
  first_contraflexure: {ask: contraflexure(1), unit: m}
