title: Sized for stress, checked for deflection
topic: design and testing
difficulty: 3
method: integration
parameters:
  L: {min: 5, max: 8, step: 0.5, unit: m}
  w: {min: 45, max: 80, step: 5, unit: kN/m}
  d: {min: 400, max: 550, step: 50, unit: mm}
  sigma: {min: 100, max: 160, step: 20, unit: MPa}
  E: 210 GPa
  I: {unit: mm^4}
let:
  needed: max_moment()*(d/2)/sigma
statement: >-
  The load on a simple span of {L} rises steadily from nothing at A to {w} at B. The beam
  is to be a symmetric steel section {d} deep, with a bending stress of {sigma} at most.
  Take $E$ = {E}.
beam:
  length: L
  EI: E*I
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: distributed, down: [0, w]}]
questions:
  largest_moment: {ask: max_moment(), unit: kN*m}
  least_section:
    prompt: Find the least second moment of area $I$.
    ask: needed
    unit: cm^4
  centre_deflection:
    prompt: Find the deflection at C with that section.
    ask: deflection(C)*I/needed
    unit: mm
