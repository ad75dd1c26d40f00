title: Cantilever that closes a gap
topic: elastic supports
difficulty: 2
method: compatibility
parameters:
  L: {min: 6, max: 10, step: 1, unit: ft}
  w: {min: 1, max: 2.5, step: 0.25, unit: kip/ft}
  g: {min: 0.05, max: 0.25, step: 0.05, unit: in}
  E: 29000 ksi
  section:
    rows:
      W8x31: {I: 110 in^4}
      W12x26: {I: 204 in^4}
      W14x30: {I: 291 in^4}
      W16x36: {I: 448 in^4}
require: [w*L^4/(8*E*I) > 1.3*g]
statement: >-
  A steel {section} projects {L} from a wall, with its tip {g} above a rigid stop. A load
  of {w} then brings it down on to the stop. Take $E$ = {E} and $I$ = {I}.
beam:
  length: L
  EI: E*I
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}, {type: roller, at: B, gap: g}]
  loads: [{type: distributed, down: w}]
questions:
  stop_force: {ask: reaction(B), unit: kip}
  wall_couple: {ask: reaction_moment(A), unit: kip*ft}
  formula: {ask: reaction(B), in_terms_of: [w, L, g, E, I]}
