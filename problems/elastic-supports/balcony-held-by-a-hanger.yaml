title: Balcony held by a hanger
topic: elastic supports
difficulty: 3
method: compatibility
parameters:
  L: {min: 2.5, max: 4, step: 0.25, unit: m}
  H: {min: 3, max: 5, step: 0.5, unit: m}
  w: {min: 8, max: 16, step: 1, unit: kN/m}
  EI: 8000 kN*m^2
  EA: {choices: [16000, 23000], unit: kN}
statement: >-
  A steel rod {H} long holds up the tip of a cantilever. It is just taut before the load of
  {w} is applied.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}, {type: hanger, at: B, EA: EA, height: H}]
  loads: [{type: distributed, down: w}]
questions:
  tension: {ask: reaction(B), unit: kN}
  tip: {ask: deflection(B), unit: mm}
  formula: {ask: reaction(B), in_terms_of: [w, L, H, EI, EA]}
