"""Seven spans, each of its own unknown length: the key is quick, and the working takes minutes."""

from itertools import accumulate

SPANS = ["a", "b", "c", "d", "f", "g", "h"]
PLACES = list(accumulate(SPANS, "{} + {}".format))
VIADUCT = f"""\
title: A viaduct
parameters:
  q: {{unit: kN/m}}
  EI: {{unit: kN*m^2}}
{"".join(f"  {span}: {{unit: m}}{chr(10)}" for span in SPANS)}beam:
  length: {PLACES[-1]}
  EI: EI
  supports: [{{type: pin, at: 0}}, {", ".join(f"{{type: roller, at: {at}}}" for at in PLACES)}]
  loads: [{{type: distributed, down: q}}]
questions:
  end: {{ask: reaction(0), in_terms_of: [q, {", ".join(SPANS)}]}}
"""
