"""A student is marked on the values that they were shown, whatever a correction does to them."""

import pytest

from grader.course.attempts import hints_and_solutions
from tests.support.regrading import edited, preview, regrade_to

TWO_LOADS = """\
title: Two loads
parameters:
  L: {min: 3, max: 6, step: 0.25, unit: m}
  P: {min: 10, max: 90, step: 1, unit: kN}
  Q: {min: 110, max: 190, step: 1, unit: kN}
  EI: 65 MN*m^2
beam:
  length: L
  EI: EI
  supports: [{type: fixed, at: 0}]
  loads:
    - {type: force, at: L, down: P}
    - {type: force, at: 2 m, down: Q}
questions:
  tip: {ask: deflection(L), unit: mm, tolerance: 0.01%}
"""
FAULT = ("ask: deflection(L)", "ask: 3*deflection(L)")
INLINE = [("  EI: 65 MN*m^2\n", ""), ("EI: EI", "EI: 65 MN*m^2")]
AS_LET = [("  EI: 65 MN*m^2\n", "let:\n  EI: 65 MN*m^2\n")]
RANDOM = [("EI: 65 MN*m^2", "EI: {min: 70, max: 99, step: 1, unit: MN*m^2}")]
ROWS = [("EI: 65 MN*m^2", "section: {rows: {A: {EI: 70 MN*m^2}, B: {EI: 90 MN*m^2}}}")]
STIFFER = [("65 MN", "80 MN")]
P_RANGE = "{min: 10, max: 90, step: 1, unit: kN}"
TIP_LOAD, INNER_LOAD = "{type: force, at: L, down: P}", "{type: force, at: 2 m, down: Q}"


def renaming(old, new):
    return [(f"  {old}:", f"  {new}:"), (f"down: {old}", f"down: {new}")]


def tip(variant):
    """From the handbook, in mm."""
    shown = {name: given["value"] for name, given in variant.parameters.items()}
    length, rigidity = shown["L"], shown.get("EI", 65)
    return -(shown["P"] * length**3 / 3 + shown["Q"] * 2**2 * (3 * length - 2) / 6) / rigidity


def started(room, source, **rules):
    room.save_problem("tip", source)
    return room.start(**rules)


CHANGES = {
    "a rename": ([], renaming("P", "F")),
    "two renames": ([], renaming("P", "F") + renaming("Q", "G")),
    "a name that passes to another": ([], renaming("P", "F") + renaming("Q", "P")),
    "a swap of names": ([], renaming("P", "F") + renaming("Q", "P") + renaming("F", "Q")),
    "a rename with a new range": ([], [("10, max: 90", "200, max: 300"), *renaming("P", "F")]),
    "renames with the loads reordered": (
        [],
        [
            (TIP_LOAD, "?"),
            (INNER_LOAD, TIP_LOAD),
            ("?", INNER_LOAD),
            ("10, max: 90", "200, max: 300"),
            ("110, max: 190", "200, max: 300"),
            *renaming("P", "G"),
            *renaming("Q", "F"),
        ],
    ),
    "other units": ([], [(P_RANGE, "{min: 2, max: 9, step: 1, unit: kip}")]),
    "a changed given": ([], STIFFER),
    "a given renamed and changed": ([], [("EI: 65", "B: 80"), ("EI: EI", "EI: B")]),
    "fixed to random": ([], RANDOM),
    "random to fixed": ([], [(P_RANGE, "5 kN")]),
    "random to written in": ([], [(f"  P: {P_RANGE}\n", ""), ("down: P", "down: 5 kN")]),
    "a changed position": ([], [("at: 2 m", "at: 1 m")]),
    "a position made random": (
        [],
        [("at: 2 m", "at: a"), ("  EI: 65", "  a: {choices: [1, 1.5], unit: m}\n  EI: 65")],
    ),
    "a quantity changed where it is written": (INLINE, INLINE + STIFFER),
    "written in to random": (INLINE, RANDOM),
    "fixed to written in": ([], INLINE + STIFFER),
    "a changed let": (AS_LET, AS_LET + STIFFER),
    "fixed to a let": ([], AS_LET + STIFFER),
    "a let to random": (AS_LET, RANDOM),
    "fixed to a table": ([], ROWS),
    "a table to fixed": (ROWS, []),
    "changed rows": (ROWS, [*ROWS, ("70 MN", "71 MN"), ("90 MN", "91 MN")]),
    "other rows": (ROWS, [*ROWS, ("A: {EI: 70", "C: {EI: 20"), ("B: {EI: 90", "D: {EI: 30")]),
    "a condition that their values break": (
        [],
        [("10, max: 90", "95, max: 99"), ("beam:", "require: P > 94 kN\nbeam:")],
    ),
}


@pytest.mark.parametrize(("before", "after"), CHANGES.values(), ids=CHANGES)
def test_a_corrected_key_is_worked_from_the_values_that_were_shown(room, before, after):
    student, variant = started(room, edited(TWO_LOADS, *before, FAULT))
    sent = room.answer(student, variant, tip=f"{tip(variant):.8g}")
    assert sent.score == 0
    assert regrade_to(room, variant, edited(TWO_LOADS, *after)).score == 1
    assert regrade_to(room, variant, edited(TWO_LOADS, *after) + "# again\n").score == 1
    key = hints_and_solutions.answer_key(room.service, room.instructor, variant.id).answers["tip"]
    assert key.value == pytest.approx(tip(variant))

    back = regrade_to(room, variant, version=2)
    assert (back.parameters, back.statement) == (variant.parameters, variant.statement)
    assert room.submission(sent.id) == sent


def test_students_who_come_later_get_the_new_given(room):
    _, variant = started(room, TWO_LOADS)
    kept = regrade_to(room, variant, edited(TWO_LOADS, *STIFFER))
    newcomer = room.draw(room.member(), variant.assignment_id)
    assert [one.parameters["EI"]["value"] for one in (kept, newcomer)] == [65, 80]


def test_two_loads_put_in_each_others_places_are_a_correction(room):
    muddled = edited(TWO_LOADS, ("L, down: P", "L, down: Q"), ("2 m, down: Q", "2 m, down: P"))
    student, variant = started(room, muddled)
    room.answer(student, variant, tip=f"{tip(variant):.8g}")
    assert regrade_to(room, variant, TWO_LOADS).score == 1


def test_a_constant_that_was_never_shown_is_corrected_for_everyone(room):
    source = edited(
        TWO_LOADS,
        ("beam:", "  k: 3\nstatement: Find how far the tip moves.\nbeam:"),
        ("ask: deflection(L)", "prompt: The movement, ask: k*deflection(L)"),
    )
    student, variant = started(room, source)
    room.answer(student, variant, tip=f"{tip(variant):.8g}")
    assert regrade_to(room, variant, edited(source, ("k: 3", "k: 1"))).score == 1


def test_a_value_typed_into_the_statement_is_kept_there_too(room):
    source = edited(TWO_LOADS, *INLINE, ("beam:", "statement: Take $EI$ = 65 MN·m².\nbeam:"))
    _, variant = started(room, source)
    after = regrade_to(room, variant, edited(source, *STIFFER, ("Take", "Use")))
    assert after.statement == "Use EI = 65 MN·m²."


def test_where_statement_and_figure_disagreed_both_readings_earn_the_mark(room):
    source = edited(TWO_LOADS, ("beam:", "statement: Take $EI$ = 80 MN·m².\nbeam:"))
    by_figure, first = started(room, source)
    by_statement = room.member()
    second = room.draw(by_statement, first.assignment_id)
    room.answer(by_figure, first, tip=f"{tip(first):.8g}")
    room.answer(by_statement, second, tip=f"{tip(second) * 65 / 80:.8g}")
    assert regrade_to(room, first, edited(source, *STIFFER)).score == 1
    assert room.variant(second).score == 1


UNSEEN = {
    "a new random load": [
        ("  EI: 65", "  w: {min: 5, max: 9, step: 1, unit: kN/m}\n  EI: 65"),
        ("  loads:\n", "  loads:\n    - {type: distributed, down: w}\n"),
    ],
    "a new written load": [("  loads:\n", "  loads:\n    - {type: distributed, down: 5 kN/m}\n")],
    "a load moved": [("at: L, down", "at: 3*L/4, down")],
    "a load doubled": [("down: P", "down: 2*P")],
    "another point asked for": [("deflection(L)", "deflection(L/2)")],
    "a load taken away": [(f"    - {INNER_LOAD}\n", "")],
    "a given split in two": [
        ("EI: 65 MN*m^2", "E: 200 GPa\n  I: 5e8 mm^4"),
        ("EI: EI", "EI: E*I"),
    ],
    "the other sign convention": [("beam:", "convention: down\nbeam:")],
    "another quantity": [("deflection(L), unit: mm", "slope(L), unit: rad")],
    "a formula in place of a number": [("unit: mm", "in_terms_of: [P, Q, EI], units: [kN, m]")],
}


@pytest.mark.parametrize("change", UNSEEN.values(), ids=UNSEEN)
def test_no_mark_is_lost_to_something_that_was_not_shown(room, change):
    student, variant = started(room, TWO_LOADS)
    sent = room.answer(student, variant, tip=f"{tip(variant):.8g}")
    after = regrade_to(room, variant, edited(TWO_LOADS, *change))
    assert (after.score, after.regraded_at) == (1, None)
    assert "kept" in room.submission(sent.id).marks["tip"].message


@pytest.mark.parametrize(("prompt", "score"), [("At the tip", 0), ("Halfway along", 1)])
def test_a_new_formula_is_a_correction_only_under_the_same_prompt(room, prompt, score):
    source = edited(TWO_LOADS, ("{ask:", "{prompt: At the tip, ask:"))
    student, variant = started(room, source)
    room.answer(student, variant, tip=f"{tip(variant):.8g}")
    changed = edited(source, ("deflection(L)", "deflection(L/2)"), ("At the tip", prompt))
    assert regrade_to(room, variant, changed).score == score


def test_a_value_first_shown_by_a_regrade_is_kept_through_later_ones(room):
    _, variant = started(room, TWO_LOADS)
    loaded = edited(TWO_LOADS, *UNSEEN["a new random load"])
    shown = regrade_to(room, variant, loaded).parameters
    regrade_to(room, variant, TWO_LOADS)
    heavier = edited(loaded, ("5, max: 9,", "50, max: 90,"))
    assert regrade_to(room, variant, heavier).parameters == shown


def test_the_preview_says_which_givens_differ(room):
    _, variant = started(room, TWO_LOADS)
    changes = [
        *STIFFER,
        *renaming("P", "F"),
        ("at: 2 m", "at: 1 m"),
        ("down: Q", "up: Q"),
        *UNSEEN["a new random load"][1:],
    ]
    room.save_problem("tip", edited(TWO_LOADS, *changes, ("  EI: 80", "  w: 5 kN/m\n  EI: 80")))
    givens = preview(room, variant.assignment_id).givens
    loads = "10 to 90 kN, in steps of 1"
    assert [(one.name, one.before, one.after, one.kept) for one in givens] == [
        ("F (was P)", loads, loads, True),
        ("w", None, "5 kN/m", False),
        ("EI", "65 MN·m²", "80 MN·m²", True),
        ("beam › loads › 3 › at", "2 m", "1 m", True),
        ("beam › loads › 3", "down: Q", "up: Q", False),
    ]
