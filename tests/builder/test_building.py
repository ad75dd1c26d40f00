import random
import re

import pytest

from grader.builder.building import BARE_BEAM, build
from grader.builder.editing.items import SUPPORTS, TOOLS
from grader.builder.editing.sections import tiles
from grader.template_loader import read_template
from tests.support.building import Sheet, any_edit
from tests.support.site import FIXED_SOURCE


def loaded(start="Simply supported beam"):
    return Sheet().do("start", start).place("force", 1 / 3)


def variant(sheet):
    return read_template(sheet.source, "built").variant(1)


def is_solved(sheet):
    return set(variant(sheet).answers) == set(sheet.data["questions"])


def test_a_propped_cantilever_is_written_as_an_author_would():
    sheet = Sheet().place("fixed", 0).place("roller", 1).place("uniform", 0.5)
    sheet.tick("Vertical reaction at B").place("force", 0.52).tick("Deflection at B")
    assert sheet.source == (
        "title: Propped cantilever with a distributed load and a point load\n"
        "parameters:\n"
        "  L: {min: 4, max: 8, step: 0.5, unit: m}\n"
        "  EI: 60 MN*m^2\n"
        "  w: {min: 4, max: 12, step: 1, unit: kN/m}\n"
        "  P: {min: 10, max: 40, step: 2, unit: kN}\n"
        "beam:\n"
        "  length: L\n"
        "  EI: EI\n"
        "  points: {A: 0, B: L/2, C: L}\n"
        "  supports:\n"
        "    - {type: fixed, at: A}\n"
        "    - {type: roller, at: C}\n"
        "  loads:\n"
        "    - {type: distributed, from: A, to: C, down: w}\n"
        "    - {type: force, at: B, down: P}\n"
        "questions:\n"
        "  reaction_C: {ask: reaction(C), unit: kN}\n"
        "  deflection_B: {ask: deflection(B), unit: mm}\n"
    )


@pytest.mark.parametrize("tool", [name for name in TOOLS if name != "ground"])
def test_every_tool_gives_a_problem_that_can_be_solved(tool):
    sheet = loaded("Propped cantilever").place(tool, 0.75).tick("Deflection at B")
    if tool in SUPPORTS:
        extras = sheet.built.view.items[2].choices.get("extra")
        for extra in list(extras.options)[-1:] if extras else ():
            sheet.do("choose", "supports-2", "extra", extra)
    assert is_solved(sheet)


@pytest.mark.parametrize("tile", [name for name, tile in tiles().items() if tile.bands])
def test_every_section_starts_at_a_size_that_steel_could_bear(tile):
    sheet = loaded("Cantilever").do("section", "", "", tile).tick("Greatest bending stress")
    assert 20 < variant(sheet).answers["max_bending_stress"].value < 300


def test_every_box_that_can_be_ticked_asks_something_that_has_an_answer():
    sheet = loaded("Propped cantilever").place("inclined", 0.75).do("section", "", "", "tee")
    offers = sheet.built.view.offers.values()
    for offer in {(o.group if o.station else o.id): o for o in reversed(offers)}.values():
        sheet.do("tick", offer.id, "", "on")
    assert len(sheet.data["questions"]) > 40
    assert is_solved(sheet)


def test_a_position_that_varies_is_kept_between_its_neighbours():
    sheet = loaded().place("couple", 0.5).set("Left end to B", mode="range")
    assert sheet.data["parameters"]["a"] == {"min": "1.6", "max": "2.4", "step": "0.2", "unit": "m"}
    assert sheet.data["require"] == ["a < L/2"]
    assert sheet.set("a", mode="number", value=5).data["require"] == ["L/2 < a", "a < L"]
    sheet.set("a", mode="formula")
    assert "require" not in sheet.data
    assert "a" not in sheet.data["parameters"]


def test_what_the_author_changed_no_longer_follows_the_beam():
    sheet = loaded().set("Left end to B", mode="range").do("require", "", "", "P > (12 kN)")
    sheet.do("word", "title", "", "Footbridge").place("uniform", 0)
    assert (sheet.data["title"], sheet.data["require"]) == ("Footbridge", ["P > (12 kN)"])


def test_drawn_sizes_are_kept_to_a_real_section():
    sheet = loaded().do("section", "", "", "i").set("t_f", mode="range")
    assert sheet.data["require"] == ["2*t_f < h"]
    sheet.do("section", "", "", "circle")
    assert "require" not in sheet.data
    assert list(sheet.data["parameters"]) == ["L", "P", "E", "d"]


def test_a_removed_thing_takes_its_value_its_point_and_its_reaction():
    sheet = loaded("Two-span beam").tick("Vertical reaction at C").tick("Vertical reaction at D")
    assert sheet.do("remove", "supports-1").built.questions_lost == 1
    sheet.do("remove", "loads-0")
    assert sheet.data["beam"]["points"] == {"A": "0", "B": "L"}
    assert sheet.data["questions"] == {"reaction_B": {"ask": "reaction(B)", "unit": "kN"}}
    assert "P" not in sheet.data["parameters"]


def test_a_shear_force_gains_a_side_when_a_force_is_put_there():
    sheet = Sheet().place("point", 0.5).tick("Shear force at B").place("force", 0.5)
    assert [each["ask"] for each in sheet.data["questions"].values()] == ["shear(B, left)"]


def test_a_formula_question_follows_the_symbols_of_the_beam():
    sheet = loaded().tick("Deflection at B").do("question", "deflection_B", "form", "formula")
    sheet.place("uniform", 0).do("remove", "loads-0")
    assert sheet.data["questions"]["deflection_B"]["in_terms_of"] == ["L", "EI", "w"]


def test_points_keep_their_names_once_the_authors_words_use_them():
    sheet = Sheet().do("word", "statement", "", "Look at $B$.").place("force", 0.5)
    assert sheet.data["beam"]["points"] == {"A": "0", "B": "L", "C": "L/2"}


def test_a_point_E_and_a_modulus_E_are_told_apart():
    sheet = loaded().place("force", 0.5).place("force", 0.75).do("section", "", "", "tee")
    sheet.tick("Slope at E").place("point", 0.1)
    assert (sheet.data["beam"]["E"], sheet.data["beam"]["supports"][1]["at"]) == ("E", "F")
    assert sheet.data["questions"] == {"slope_F": {"ask": "slope(F)", "unit": "rad"}}


def test_a_length_written_as_a_number_takes_the_far_end_with_it():
    sheet = Sheet("beam:\n  length: 2 m\n  loads: [{type: force, at: 2 m, down: 6 kN}]\n")
    sheet.tick("Slope at 2 m").set("Length", mode="range")
    assert sheet.data["beam"]["loads"] == [{"type": "force", "at": "L", "down": "6 kN"}]
    assert [each["ask"] for each in sheet.data["questions"].values()] == ["slope(L)"]


@pytest.mark.parametrize(
    ("parts", "entry"),
    [
        ({"min": 100, "max": 400}, {"min": "100", "max": "400", "step": "50", "unit": "kN"}),
        ({"max": 2, "min": 0.5}, {"min": "0.5", "max": "2", "step": "0.1", "unit": "kN"}),
        ({"max": "30000 N"}, {"min": "10", "max": "30", "step": "2", "unit": "kN"}),
        ({"mode": "number", "value": "4 kip"}, "4 kip"),
        ({"mode": "choices", "choices": "5 7.5"}, {"choices": ["5", "7.5"], "unit": "kN"}),
        ({"mode": "symbol"}, {"unit": "kN"}),
    ],
)
def test_a_value_takes_the_form_that_was_typed(parts, entry):
    assert loaded().set("P", **parts).data["parameters"]["P"] == entry


def test_US_units_give_round_numbers_of_about_the_same_size():
    sheet = loaded().set("P", mode="number", value=100).tick("Deflection at B")
    data = sheet.do("units", "", "", "US").place("uniform", 0).data
    assert data["parameters"]["P"] == "22 kip"
    assert [data["parameters"][name]["unit"] for name in ("L", "w")] == ["ft", "kip/ft"]
    assert data["questions"]["deflection_B"]["unit"] == "in"


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (("value", "beam-length", "min", "long"), "not a number"),
        (("value", "beam-length", "min", "1e99"), "not a number"),
        (("value", "beam-length", "min", "3 kN"), "cannot be given in m"),
        (("value", "beam-length", "step", "0"), "greater than zero"),
        (("value", "beam-length", "unit", "furlongz"), "furlongz"),
        (("place", "hinge", "", "0"), "use a pin"),
        (("place", "force", "", "nan"), "Choose a place"),
        (("move", "supports-0", "at", "1"), "one at C already"),
        (("remove", "loads-7"), "no longer"),
        (("word", "difficulty", "", "9"), "difficulty"),
        (("word", "beam", "", "x"), "no longer"),
        (("juggle",), "no longer"),
    ],
)
def test_an_edit_that_cannot_be_made_says_why_and_changes_nothing(edit, words):
    assert words in loaded().refusal(*edit)


def test_what_the_builder_cannot_show_is_named_and_kept():
    extra = "let: {half: L/2}  # spare\nwaive:\n  near-zero: Meant.\n"
    source = FIXED_SOURCE.replace("unit: mm}", "unit: mm, tolerance: 2%}") + extra
    sheet = Sheet(source).place("couple", 1).tick("Slope at B")
    assert sheet.built.view.kept == ["let", "waive"]
    assert sheet.source.endswith(extra)
    assert "tip: {ask: deflection(C), unit: mm, tolerance: 2%}" in sheet.source


def test_a_value_that_an_anchor_shares_is_not_changed_behind_the_authors_back():
    source = FIXED_SOURCE.replace("L: 4 m, a: 3 m", "L: &span 4 m, a: *span")
    assert "anchor" in Sheet(source).refusal("value", "beam-length", "value", "5")


@pytest.mark.parametrize(
    ("source", "line"),
    [("", 1), ("- a", 1), ("title: [", 1), ("beam:\n  lenght: 2", 2), ("#" * 40_000, 1)],
)
def test_text_that_cannot_be_shown_is_left_alone(source, line):
    built = build(source)
    assert (built.source, built.view, built.fault.line) == (source, None, line)


@pytest.mark.parametrize("seed", range(4))
def test_no_run_of_edits_fails_or_loses_a_comment(seed):
    chance = random.Random(seed)
    source = re.sub(r"(?m)^(\w+):", r"# About \1\n\1:", FIXED_SOURCE if seed % 2 else BARE_BEAM)
    built = build(source)
    for _ in range(12):
        built = build(built.source, any_edit(chance, built.view))
        assert "anchor" not in (built.refusal or "")
    assert re.findall("(?m)^#.*", built.source) == re.findall("(?m)^#.*", source)
    assert built.source != source
