title: Built-in beam with a uniform load
topic: indeterminate beams
difficulty: 2
method: integration
parameters:
  L: {min: 18, max: 30, step: 1, unit: ft}
  w: {min: 1, max: 3, step: 0.25, unit: kip/ft}
  E: 29000 ksi
  section:
    rows:
      W14x43: {I: 428 in^4}
      W18x35: {I: 510 in^4}
      W18x50: {I: 800 in^4}
      W21x44: {I: 843 in^4}
statement: >-
  A steel {section} is built in at both ends of a span of {L}, and carries {w}. Take $E$ =
  {E} and $I$ = {I}.
beam:
  length: L
  EI: E*I
  points: {A: 0, C: L/2, B: L}
  supports: [{type: fixed, at: A}, {type: fixed, at: B}]
  loads: [{type: distributed, down: w}]
questions:
  end_moment: {ask: moment(A), unit: kip*ft}
  centre_deflection: {ask: deflection(C), unit: in}
  curve: {ask: deflection(x), in_terms_of: [w, L, E, I]}
