title: Hoist arm, from the shear to the deflection
topic: cantilevers
difficulty: 1
method: load-integration
convention: down
parameters:
  L: {min: 5, max: 10, step: 0.5, unit: ft}
  P: {min: 1.5, max: 6, step: 0.5, unit: kip}
  E: 29000 ksi
  section:
    rows:
      W8x31: {I: 110 in^4}
      W12x26: {I: 204 in^4}
      W14x30: {I: 291 in^4}
      W16x36: {I: 448 in^4}
statement: >-
  A hoist hangs from the end B of a steel {section} arm that projects {L} from a column,
  and lifts {P}. Take $E$ = {E} and $I$ = {I}, and ignore the arm's own weight.
beam:
  length: L
  EI: E*I
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}]
  loads: [{type: force, at: B, down: P}]
questions:
  moment_curve: {ask: moment(x), in_terms_of: [P, L]}
  curve: {ask: deflection(x), in_terms_of: [P, L, E, I]}
  largest_deflection: {ask: max_deflection(), unit: in}
