title: Runway beam with the trolley at midspan
topic: simple spans
difficulty: 1
method: integration
convention: down
parameters:
  L: {min: 14, max: 24, step: 1, unit: ft}
  P: {min: 4, max: 12, step: 1, unit: kip}
  E: 29000 ksi
  section:
    rows:
      W14x43: {I: 428 in^4}
      W18x35: {I: 510 in^4}
      W18x50: {I: 800 in^4}
      W21x44: {I: 843 in^4}
statement: >-
  A trolley carrying {P} stands at the middle of a steel {section} runway beam that spans
  {L}. Take $E$ = {E} and $I$ = {I}.
beam:
  length: L
  EI: E*I
  points: {A: 0, C: L/2, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: P}]
questions:
  slope_diagram: {sketch: slope}
  half_curve: {ask: deflection(x), in_terms_of: [P, L, E, I], over: [A, C]}
  centre_deflection: {ask: deflection(C), unit: in}
