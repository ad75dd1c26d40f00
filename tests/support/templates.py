"""Small templates for tests to vary."""

from grader.template_loader import read_template

SPAN = """\
title: A span
parameters:
  L: {min: 4, max: 8, step: 0.5, unit: m}
  a: {min: 1, max: 3, step: 0.5, unit: m}
  P: {choices: [20, 30, 40], unit: kN}
  EI: 65 MN*m^2
require: [a < L]
beam:
  length: L
  EI: EI
  points: {A: 0, C: a, B: L}
  supports:
    - {type: pin, at: A}
    - {type: roller, at: B}
  loads:
    - {type: force, at: C, down: P}
questions:
  sag: {ask: deflection(C), unit: mm}
"""


def changed(*replacements, source=SPAN):
    """The source with each old text, which must be there, replaced by the new one after it."""
    for old, new in zip(replacements[::2], replacements[1::2], strict=True):
        assert old in source
        source = source.replace(old, new, 1)
    return source


def template(source=SPAN):
    return read_template(source, "span")


def asking(question, *replacements):
    """The variant of seed 0, and its key, for one question about the span."""
    source = changed("{ask: deflection(C), unit: mm}", question, *replacements)
    variant = template(source).variant(0)
    return variant, variant.answers["sag"]
