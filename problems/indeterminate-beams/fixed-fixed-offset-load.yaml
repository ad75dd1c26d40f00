title: Built-in beam with a load off centre
topic: indeterminate beams
difficulty: 3
method: compatibility
parameters:
  a: {min: 1.5, max: 3, step: 0.5, unit: m}
  b: {min: 3.5, max: 5.5, step: 0.5, unit: m}
  P: {min: 40, max: 100, step: 10, unit: kN}
  EI: {min: 15, max: 35, step: 5, unit: MN*m^2}
statement: >-
  A beam is built in at both ends. It carries {P} at C, which is {a} from A and {b} from
  B. Take $EI$ = {EI}.
beam:
  length: a + b
  EI: EI
  points: {A: 0, C: a, B: a + b}
  supports: [{type: fixed, at: A}, {type: fixed, at: B}]
  loads: [{type: force, at: C, down: P}]
questions:
  left_reaction: {ask: reaction(A), unit: kN}
  left_moment: {ask: moment(A), in_terms_of: [P, a, b]}
  load_deflection: {ask: deflection(C), unit: mm}
