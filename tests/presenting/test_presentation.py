import json
from fractions import Fraction

import pytest

from grader.presenting.present import Presentation, answer_html, givens_shown, present
from grader.template_loader import load_template
from grader.templates.faults import TemplateError
from tests.support.cases import CASES
from tests.support.svg_geometry import Drawing
from tests.support.templates import changed, template

SPAN = """\
title: A span
parameters: {L: 7 m, a: 2 m, P: 30 kN, EI: 65 MN*m^2}
require: [a < L]
beam:
  length: L
  EI: EI
  points: {A: 0, C: a, B: L}
  supports: [{type: pin, at: A}, {type: roller, at: B}]
  loads: [{type: force, at: C, down: P}]
questions:
  q: {ask: deflection(C), unit: mm}
"""
ASK = "ask: deflection(C), unit: mm"


def variant(*replacements, extra=""):
    return template(changed(*replacements, source=SPAN) + extra).variant(0)


def shown(*replacements, extra=""):
    return present(variant(*replacements, extra=extra))


def labels(presentation):
    return Drawing(presentation.figure_svg).labels


def everything(presentation):
    return json.dumps(presentation.to_json(), ensure_ascii=False) + " ".join(labels(presentation))


def case(name):
    return present(load_template(CASES / "structures" / f"{name}.yaml").variant(0))


def test_a_statement_is_worded_from_the_structure():
    presentation = shown()
    assert presentation.statement == (
        "A simply supported beam AB of length 7 m has a pin at A and a roller at B."
        " It carries a downward force of 30 kN at C. Point C is 2 m from the left end A."
        " The flexural rigidity is EI = 65 MN·m² throughout."
    )
    assert {"30 kN", "2 m", "5 m", "EI = 65 MN·m2 throughout"} <= set(labels(presentation))
    assert presentation.parameters["P"] == {"value": 30, "unit": "kN"}


def test_a_presentation_survives_a_store_that_reorders_keys():
    presentation = shown(extra="  b: {ask: moment(x), in_terms_of: [], units: [kN, m]}\n")
    stored = Presentation.from_json(json.loads(json.dumps(presentation.to_json(), sort_keys=True)))
    assert stored == presentation
    assert (list(stored.questions), list(stored.parameters)) == (["q", "b"], ["L", "a", "P", "EI"])


def test_the_figure_says_what_each_symbol_of_a_formula_question_means():
    presentation = shown("unit: mm", "in_terms_of: [P, a, L, EI]")
    assert {"P = 30 kN", "a = 2 m", "L = 7 m"} <= set(labels(presentation))
    assert presentation.questions["q"].symbols == ("P", "a", "L", "EI")


def test_a_position_with_no_short_decimal_is_shown_exactly():
    of_let = variant("C: a", "C: b", extra="let: {b: 2*L/3}\nstatement: The load is at {b}.\n")
    presentation = present(of_let)
    assert presentation.statement == "The load is at 2L/3."
    assert {"2L/3", "L = 7 m"} <= set(labels(presentation))
    assert givens_shown(of_let)["b"] == Fraction(14, 3)


@pytest.mark.parametrize(
    ("replacements", "label"),
    [
        (("C: a", "C: (7 m)/3"), "7/3 m"),
        (("C: a", "C: L/sqrt(3)"), "L/√3"),
        (("down: P", "down: P/7"), "P/7"),
        (("down: P", "down: 2*P"), "60 kN"),
        (("7 m", "7 ft", "2 m", "10 in", "30 kN", "3 kip"), "a = 10 in"),
        (("7 m", "7 ft", "C: a", "C: 10 in"), "10 in"),
        (("at: B}", "at: B, settlement: 0.25 in}"), "settles 0.25 in"),
        (("30 kN", "30.123456789 kN"), "30.123456789 kN"),
    ],
)
def test_labels_are_exact_and_in_the_authors_units(replacements, label):
    assert label in labels(shown(*replacements))


def test_a_negative_load_is_turned_round_unless_its_symbol_is_shown():
    assert "an upward force of 30 kN" in shown("30 kN", "-30 kN").figure_text
    by_symbol = shown("30 kN", "-30 kN", "unit: mm", "in_terms_of: [P, a, L, EI]")
    assert "a downward force P = −30 kN" in by_symbol.figure_text


def test_the_caption_supplies_what_a_statement_leaves_out():
    rows = "E: 29000 ksi, section: {rows: {W12x26 <b>: {I: 204 in^4, d: 12.2 in}}}"
    presentation = shown("EI: 65 MN*m^2", rows, "EI: EI", "EI: E*I", extra="statement: See.\n")
    assert "W12x26 <b>: I = 204 in⁴, d = 12.2 in; E = 29000 ksi" in presentation.figure_text
    caption = " ".join(labels(presentation))
    assert "W12x26 <b>: I = 204 in4, d = 12.2 in" in caption
    assert "E = 29000 ksi" in caption


TEST_RIG = ("EI: 65 MN*m^2", "W: 200 kN, sag: 4 mm")
FROM_TEST = "let: {EI: W*L^3/(48*sag)}\n"


def test_a_rigidity_that_the_statement_explains_is_neither_valued_nor_defined():
    presentation = shown(*TEST_RIG, extra=FROM_TEST + "statement: A load of {W} sags it {sag}.\n")
    assert "EI constant" in labels(presentation)
    assert "48" not in presentation.figure_text
    assert "357" not in presentation.figure_text


@pytest.mark.parametrize("statement", ["", "statement: It was tested with {W}.\n"])
def test_a_let_that_is_not_explained_is_defined(statement):
    text = shown(*TEST_RIG, extra=FROM_TEST + statement).figure_text
    assert "EI = WL³/(48 sag); W = 200 kN; sag = 4 mm" in text


@pytest.mark.parametrize("ask", ["ask: P, unit: kN", "ask: P*a, unit: kN*m"])
def test_a_load_to_be_found_from_a_measurement_is_hidden(ask):
    extra = "let: {y: deflection(C)}\nstatement: C moves by {y:mm}.\n"
    hidden = variant(ASK, ask, "30 kN", "31.7 kN", extra=extra)
    presentation = present(hidden)
    # Pa²b²/(3EIL) is 2.32234 mm.
    assert presentation.statement == "C moves by −2.322 mm."
    assert "P" in labels(presentation)
    assert "31.7 kN" not in everything(presentation)
    assert "P" not in presentation.parameters
    assert givens_shown(hidden) == {"y": Fraction("-0.002322"), "L": 7, "a": 2, "EI": 65_000_000}


def test_a_row_whose_property_is_asked_for_is_not_named():
    rows = "E: 200 GPa, section: {rows: {IPE 300: {I: 8356 cm^4}}}"
    extra = "let: {y: deflection(C)}\nstatement: C moves by {y:mm}.\n"
    presentation = shown(
        "EI: 65 MN*m^2", rows, "EI: EI", "EI: E*I", ASK, "ask: I, unit: cm^4", extra=extra
    )
    assert "IPE" not in everything(presentation)
    assert "8356" not in everything(presentation)


def test_a_value_that_another_question_needs_is_shown_though_it_is_solved_for():
    limit = "  most: {ask: 'solve(deflection(C) = -L/500, P)', unit: kN}\n"
    assert "P = 30 kN" in labels(shown(extra=limit))
    alone = shown(ASK, "ask: 'solve(deflection(C) = -L/500, P)', unit: kN")
    assert "30 kN" not in everything(alone)


def test_a_parameter_that_only_require_uses_is_not_shown():
    presentation = shown("a: 2 m", "a: 2 m, cap: 99 m", "a < L", "a < L < cap")
    assert "cap" not in presentation.parameters


@pytest.mark.parametrize(
    ("extra", "prompt", "is_shown"),
    [
        ("statement: See.\n", "", True),
        ("", ", prompt: Find the stress.", True),
        ("statement: See.\n", ", prompt: Find the stress.", False),
    ],
)
def test_a_value_that_only_an_answer_needs_is_added_to_generated_wording(extra, prompt, is_shown):
    stress = f"ask: moment(C)/Z, unit: MPa{prompt}"
    asked = variant("a: 2 m", "a: 2 m, Z: 557 cm^3", ASK, stress, extra=extra)
    presentation = present(asked)
    words = presentation.statement + presentation.questions["q"].text
    assert ("Z = 557 cm³" in words) == ("Z" in givens_shown(asked)) == is_shown


def test_a_value_in_another_unit_is_converted_and_its_rounding_is_reported():
    converted = variant("a: 2 m", "a: 2 m, h: 1 m", extra="statement: '{a:mm}, {L:ft}, {h:ft}'\n")
    assert present(converted).statement == "2000 mm, 22.97 ft, 3.281 ft"
    values = givens_shown(converted)
    assert (values["L"], values["h"]) == (7, Fraction("3.281") * Fraction("0.3048"))


@pytest.mark.parametrize(
    ("question", "text"),
    [
        ("ask: 'shear(C, left)', unit: kN", "Find the shear force just to the left of C."),
        ("ask: slope(3 m), unit: rad", "Find the slope at x = 3 m."),
        ("ask: slope(L), unit: rad", "Find the slope at the right end."),
        ("ask: abs(max_moment()), unit: kN*m", "Find the size of the maximum bending moment."),
        ("ask: EI*slope(A), unit: kN*m^2", "Find EI times the slope at A."),
        ("ask: slope(B) - slope(A), unit: rad", "Find the slope at B minus the slope at A."),
        (
            "ask: 'max_deflection_at(C, B)', unit: m",
            "Find the distance from A to the point of maximum deflection between C and B.",
        ),
        (
            "ask: 'tangential_deviation(B, A)', unit: mm",
            "Find the deviation of B from the tangent at A.",
        ),
        (
            "ask: 1 - reaction(A)/P, unit: percent",
            "Find 1 − R_A/P as a percentage, where R_A is the vertical reaction at A.",
        ),
        (
            "ask: 'fd_deflection(C, 7)*deflection(C)', unit: mm^2",
            "Find y_Cy_C,1, where y_C is the deflection at C by finite differences with 7 equal"
            " segments and y_C,1 is the deflection at C.",
        ),
        (
            "ask: moment(x), in_terms_of: [P, a, L]",
            "Find the bending moment as a function of x, in terms of P, a and L.",
        ),
        ("sketch: shear", "Sketch the shear force diagram."),
        (f"{ASK}, prompt: 'How far does $C$ sag under {{P}}?'", "How far does C sag under 30 kN?"),
    ],
)
def test_a_prompt_is_worded_from_what_is_asked(question, text):
    assert shown(ASK, question).questions["q"].text == text


@pytest.mark.parametrize(
    ("question", "note"),
    [
        (ASK, "Upward is positive."),
        (f"{ASK}, size_only: true", "Give the size only, with no sign."),
        (f"{ASK}, significant_figures: 3", "Give 3 significant figures."),
        (f"{ASK}, unit_required: true", "Type the unit as well as the number."),
        (
            "ask: moment(x), in_terms_of: [], units: [kip, ft]",
            "Work in kip and ft, x included, and type no units.",
        ),
        (
            "ask: moment(x), in_terms_of: [P, a, L], over: [C, B]",
            "The formula must hold from C to B, with x measured from A.",
        ),
    ],
)
def test_notes_say_how_to_give_the_answer(question, note):
    assert note in shown(ASK, question).questions["q"].notes


def test_the_convention_changes_deflection_but_not_a_reaction():
    presentation = shown(extra="  r: {ask: reaction(A), unit: kN}\nconvention: down\n")
    assert "Deflection is positive downward, slope is positive clockwise" in presentation.convention
    notes = [prompt.notes for prompt in presentation.questions.values()]
    assert notes == [("Downward is positive.",), ("Upward is positive.",)]


def test_a_condition_that_decides_the_formula_is_stated():
    assert "Assume a < L/2." in case("simple-span-offset-load").questions["largest_slope"].notes


def test_prompts_name_the_member():
    prompt = case("cantilever-resting-on-simple-span").questions["contact_force"]
    assert prompt.text.startswith(
        "Find the vertical force that the connection at B applies to beam DB"
    )


def test_a_problem_with_no_beam_has_no_figure_and_still_gives_its_values():
    presentation = case("anticlastic-curvature")
    assert (presentation.figure_svg, presentation.figure_text, presentation.convention) == ("",) * 3
    assert "where ρ = EI/M" in presentation.questions["cross_curvature"].text
    assert presentation.statement.endswith("Take ν = 0.3.")
    assert list(presentation.parameters) == ["nu"]


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        (ASK, "−2.198 mm"),
        (f"{ASK}, size_only: true, significant_figures: 2", ">2.2 mm"),
        ("ask: moment(x), in_terms_of: [], units: [kN, m]", "</math> (in kN and m)"),
        ("sketch: shear", "−8.571 kN"),
    ],
)
def test_an_answer_is_shown_as_the_student_should_give_it(question, answer):
    assert answer in answer_html(variant(ASK, question).answers["q"])


@pytest.mark.parametrize(
    ("replacements", "message"),
    [
        (("B: L}", "B: L, D: 9 m}"), "span.yaml:7: the point D is off the beam"),
        ((ASK, "ask: 2*P, unit: kN", "at: C, down", "at: 9 m, down"), "span.yaml:9: the position"),
    ],
)
def test_what_no_question_touches_must_still_be_on_the_beam(replacements, message):
    with pytest.raises(TemplateError, match=message):
        shown(*replacements)


def test_a_student_with_no_values_is_told_whether_a_gap_closes():
    presentation = shown(
        "P: 30 kN",
        "P: {unit: kN}, g: {unit: mm}",
        "a < L",
        "a < L, P*L^3/EI > 100*g",
        "C: a",
        "C: L/2",
        "at: B}]",
        "at: B}, {type: roller, at: C, gap: g}]",
        ASK,
        "ask: reaction(C), in_terms_of: [P, g, L, EI]",
    )
    assert "Assume that the roller at C is in contact." in presentation.questions["q"].notes
    assert "a gap of g above the roller at C, which can only push" in presentation.statement


def test_a_lone_upright_member_is_worded_as_a_column():
    presentation = shown(
        "  EI: EI\n",
        "  EI: EI\n  direction: up\n  EA: 900 MN\n",
        "{type: pin, at: A}, {type: roller, at: B}",
        "{type: fixed, at: A}",
    )
    assert presentation.statement.startswith(
        "A column AB of length 7 m runs upward from A and is fixed at A."
    )
    assert "EA = 900 MN" in labels(presentation)
