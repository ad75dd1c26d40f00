title: Half a span, using symmetry
topic: simple spans
difficulty: 2
method: integration
parameters:
  a: {min: 2, max: 4, step: 0.25, unit: m}
  P: {min: 10, max: 30, step: 2, unit: kN}
  EI: {min: 15, max: 35, step: 5, unit: MN*m^2}
statement: >-
  By symmetry, half of a centrally loaded span acts as this beam, {a} long. The guide at C
  keeps it level but lets it slide down, and its share of the load is {P}. Take $EI$ =
  {EI}.
beam:
  length: a
  EI: EI
  points: {C: 0, B: a}
  supports: [{type: guided, at: C}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: P}]
questions:
  end_slope: {ask: slope(B), unit: rad}
  centre_deflection: {ask: deflection(C), unit: mm}
  curve: {ask: deflection(x), in_terms_of: [P, a, EI]}
