import random
import re

import pytest

from grader import TemplateError, load_template
from tests.support.cases import STRUCTURES
from tests.support.templates import SPAN, changed, template

ROLLER = "    - {type: roller, at: B}\n"
LOAD = "{type: force, at: C, down: P}"
ASK = "ask: deflection(C), unit: mm"
FORMULA = "ask: deflection(C), in_terms_of: [P, a, L, EI]"
LET = "require: [a < L]"

FAULTS = [
    (("parameters:", "paramters:"), 2, "did you mean `parameters`"),
    (("supports:", "suports:"), 12, "did you mean `supports`"),
    (("down: P", "dwon: P"), 16, "did you mean `down`"),
    (("type: roller", "type: roler"), 14, "did you mean `roller`"),
    (("unit: mm", "unti: mm"), 18, "did you mean `unit`"),
    (("step: 0.5", "stpe: 0.5"), 3, "did you mean `step`"),
    (("deflection(C)", "deflecton(C)"), 18, "deflection"),
    (("title: A span", "method: macauley"), 1, "did you mean `macaulay`"),
    (("title: A span", "format: 2"), 1, "upgrade"),
    (("title: A span", "statement: It is {Len} long."), 1, "Len"),
    (("down: P", "down: Q"), 16, "Q"),
    (("unit: kN", "unit: kNN"), 5, "not a known unit"),
    (("  length: L\n", ""), 8, "`length` is missing"),
    (("  EI: 65 MN*m^2", "  L: 2 m"), 6, "given twice"),
    (("  EI: EI", "\tEI: EI"), 10, "not valid YAML"),
    (("at: A}", "at: A"), 13, "close each bracket"),
    (("step: 0.5", "step: 0,5"), 3, "decimal with a point"),
    (("deflection(C)", "shear(C, left)"), 18, "put quotes round"),
    (("step: 0.5", "step: 0"), 3, "greater than zero"),
    (("min: 4, max: 8", "min: 8, max: 4"), 3, "less than `min`"),
    (("65 MN*m^2", "65 MN*m"), 10, "EI must be a force times a length squared"),
    (("at: C", "at: 2"), 16, "give it a unit"),
    (("length: L", "length: L + P"), 9, "cannot be added"),
    (("unit: mm", "unit: kN"), 18, "the answer is a length"),
    ((", unit: mm", ""), 18, "give `unit`"),
    ((ASK, "ask: deflection(x), unit: mm"), 18, "in_terms_of"),
    ((ASK, ASK + ", tolerance: 2 kN"), 18, "the tolerance is a force"),
    ((ASK, "ask: shear(C), unit: kN"), 18, "`left` or `right`"),
    ((ASK, "ask: reaction(C), unit: kN"), 18, "no support at"),
    ((ASK, "ask: deflection(2*L), unit: mm"), 18, "off the beam"),
    ((ASK, "ask: 'fd_deflection(L/3, 4)', unit: mm"), 18, "not on a node"),
    ((ASK, "ask: L/(a - a)*L, unit: mm"), 18, "divides by zero"),
    ((ASK, "ask: sqrt(a - L)*sqrt(a), unit: mm"), 18, "not a real number"),
    ((ASK, "ask: L*9^9^9, unit: mm"), 18, "power"),
    ((ASK, "ask: 'solve(deflection(C) = L, P)', unit: kN"), 18, "no positive value"),
    ((ASK, "ask: 'solve(reaction(A) = P, EI)', unit: N*m^2"), 18, "does not depend on EI"),
    ((ASK, "ask: max_deflection(), in_terms_of: [P, a, L, EI]"), 18, "where the maximum is"),
    ((ASK, "ask: deflection(C), in_terms_of: [P, LL]"), 18, "did you mean `L`"),
    (("65 MN*m^2", "{unit: kN*m^2}"), 18, "depends on EI"),
    ((ROLLER, ""), 12, "mechanism"),
    (("  supports:", "  hinges: [C]\n  supports:"), 13, "mechanism"),
    ((ROLLER, ROLLER * 2), 15, "already holds"),
    (("at: C", "at: L + a"), 16, "off the beam"),
    ((LET, "require: []", ASK, FORMULA), 16, "the order of the positions a and L"),
    ((LET, "require: [a > L]"), 7, "draws met `a > L`"),
    ((LET, "require: [a + L]"), 7, "not a condition"),
    ((LET, "let: {b: reaction(A)}", "down: P", "down: b"), 16, "cannot depend on a result"),
    ((LOAD, "{type: force, at: C, down: P, up: P}"), 16, "not both"),
    ((LOAD, "{type: distributed, from: B, to: C, down: P/L}"), 16, "must come before"),
    ((LOAD, "{type: distributed, down: P/(x + a)}"), 16, "polynomial in x"),
    (("type: pin, at: A", "type: pin, at: A, gap: 1 mm"), 13, "has no `gap`"),
    (("type: roller, at: B", "type: spring, at: B"), 14, "needs `stiffness`"),
    (("at: B}", "at: B, gap: 0}", "down: P", "up: P"), 14, "lifts off"),
    (("  EI: EI", "  EI: [{to: a, value: EI}]"), 10, "must reach the end"),
    (("  EI: EI", "  EI: -EI"), 10, "greater than zero"),
    (
        ("type: pin", "type: fixed", LOAD, "{type: couple, at: C, clockwise: P*a}\n  hinges: [C]"),
        16,
        "a couple cannot act on a hinge",
    ),
    (("title: A span", "title: !!python/object/apply:os.getcwd []"), 1, "tags"),
    (("down: P", "down: __import__('os')"), 16, "import"),
]


@pytest.mark.parametrize(
    ("edits", "line", "words"), FAULTS, ids=[str(f[0][-1])[:40] for f in FAULTS]
)
def test_a_fault_names_its_line_and_its_cause(edits, line, words):
    with pytest.raises(TemplateError) as caught:
        _ = template(changed(*edits)).variant(0).answers
    first = str(caught.value).splitlines()[0]
    assert first.startswith(f"span.yaml:{line}: ")
    assert words in first


def test_several_faults_are_reported_together():
    with pytest.raises(TemplateError) as caught:
        template(changed("down: P", "down: L", "unit: mm", "unit: kN"))
    assert [finding.line for finding in caught.value.findings] == [16, 18]


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 60))
DOUBLING = "let:\n  v0: P/P + a/L\n" + "".join(
    f"  v{n}: v{n - 1}^2 + v{n - 1}\n" for n in range(1, 60)
)


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (BOMB, "too large"),
        ("title: " + "[" * 100_000, "nest"),
        ("title: " + "a" * 600_000, "too large"),
        ("a: &a [*a]", "anchor"),
        (changed("down: P", "down: P" + "+P" * 2000), "at most 2,000 characters"),
        (changed(LET, DOUBLING, "down: P", "down: P*v59"), "too large"),
        (changed(LET, DOUBLING + LET, "down: P", "down: P*v59", ASK, FORMULA), "too long"),
        ("", "not a template"),
        ("- a\n- list", "not a template"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "text"),
        (SPAN + "---\n" + SPAN, "one template"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_what_is_past_a_limit_or_no_template_is_refused(source, words):
    with pytest.raises(TemplateError, match=words):
        _ = template(source).variant(0).answers


def test_a_missing_file_is_a_fault(tmp_path):
    with pytest.raises(TemplateError, match=r"absent\.yaml:1: the file cannot be read"):
        load_template(tmp_path / "absent.yaml")


def test_a_damaged_template_is_solved_or_refused_but_never_crashes():
    chance = random.Random(1)
    sources = [path.read_text() for path in STRUCTURES]
    outcomes = set()
    for _ in range(500):
        words = re.split(r"([\w.]+)", chance.choice(sources))
        spare = [*words[1::2], "0", "-1", "x", "", "[]", "{}", "~", "1e300", "left", "pi"]
        words[chance.randrange(1, len(words), 2)] = chance.choice(spare)
        try:
            outcomes.add(bool(template("".join(words)).variant(0).answers))
        except TemplateError as error:
            assert re.match(r"span\.yaml:\d+: \S", str(error))
            outcomes.add(False)
    assert outcomes == {True, False}
