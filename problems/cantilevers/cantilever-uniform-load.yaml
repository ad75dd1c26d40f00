title: Balcony beam under a uniform load
topic: cantilevers
difficulty: 1
method: integration
parameters:
  L: {min: 1.5, max: 3, step: 0.25, unit: m}
  w: {min: 4, max: 14, step: 1, unit: kN/m}
  E: 210 GPa
  section:
    rows:
      IPE 200: {I: 1943 cm^4}
      IPE 220: {I: 2772 cm^4}
      IPE 240: {I: 3892 cm^4}
      IPE 270: {I: 5790 cm^4}
statement: >-
  A steel {section} projects {L} from a building to carry a balcony, which loads it with
  {w} along its whole length. Take $E$ = {E} and $I$ = {I}.
beam:
  length: L
  EI: E*I
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}]
  loads: [{type: distributed, down: w}]
questions:
  moment_diagram: {sketch: moment}
  tip_deflection: {ask: deflection(B), unit: mm}
  curve: {ask: deflection(x), in_terms_of: [w, L, E, I]}
