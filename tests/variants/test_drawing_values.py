import hashlib
import json
from fractions import Fraction

import pytest

from grader import load_template
from tests.support.templates import SPAN, changed, template

SECTIONS = changed(
    "  EI: 65 MN*m^2",
    "  E: 29000 ksi\n  section: {rows: {W12x26: {I: 204 in^4}, W16x36: {I: 448 in^4}}}",
    "EI: EI",
    "EI: E*I",
)


def values(variant):
    return {name: given.exact for name, given in variant.parameters.items()}


@pytest.mark.parametrize("seed", [0, 7, -1, 2**80])
def test_a_draw_is_a_hash_of_the_seed_and_the_name_and_so_the_same_anywhere(seed):
    def index(name, count):
        return int(hashlib.sha256(f"{seed}:0:{name}".encode()).hexdigest(), 16) % count

    assert values(template().variant(seed)) == {
        "L": 4 + Fraction(index("L", 9), 2),
        "a": 1 + Fraction(index("a", 5), 2),
        "P": [20, 30, 40][index("P", 3)],
        "EI": 65,
    }


def test_a_range_of_decimals_is_exact_and_includes_both_ends():
    tenths = template(changed("min: 1, max: 3, step: 0.5", "min: 0.1, max: 0.3, step: 0.1"))
    drawn = {tenths.variant(seed).parameters["a"].exact for seed in range(40)}
    assert drawn == {Fraction(1, 10), Fraction(2, 10), Fraction(3, 10)}


def test_every_variant_meets_conditions_on_values_and_on_results():
    strict = template(changed("[a < L]", "[a < L/3, reaction(B) > 6 kN]"))
    for seed in range(30):
        drawn = values(strict.variant(seed))
        assert drawn["a"] < drawn["L"] / 3
        assert drawn["P"] * drawn["a"] / drawn["L"] > 6


def test_a_row_is_drawn_whole():
    variants = [template(SECTIONS).variant(seed) for seed in range(12)]
    rows = {(v.labels["section"], v.parameters["I"].value) for v in variants}
    assert rows == {("W12x26", 204), ("W16x36", 448)}


def test_a_corrected_template_keeps_what_was_drawn_and_changes_what_was_fixed():
    before = template(SECTIONS).variant(3)
    corrected = changed(
        "29000 ksi", "14500 ksi", "min: 4, max: 8", "min: 20, max: 30", source=SECTIONS
    )
    after = template(corrected).variant(99, keep=json.loads(json.dumps(before.drawn)))
    assert values(after) == values(before) | {"E": 14500}
    assert after.answers["sag"].exact == 2 * before.answers["sag"].exact


def test_a_parameter_that_a_correction_adds_is_drawn():
    before = template().variant(3)
    corrected = template(changed("65 MN*m^2", "{choices: [10, 20], unit: MN*m^2}"))
    after = values(corrected.variant(3, keep=before.drawn))
    assert after.pop("EI") in (10, 20)
    assert after.items() <= values(before).items()


TITLE = "Träger – 20 °C, µ"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, encoding, newline):
    path = tmp_path / "saved.yaml"
    path.write_bytes(changed("A span", TITLE).replace("\n", newline).encode(encoding))
    saved = load_template(path)
    assert (saved.id, saved.title) == ("saved", TITLE)
    assert saved.variant(1).answers == template(SPAN).variant(1).answers


def test_anchors_and_merges_are_read():
    merged = changed(
        "L: {min",
        "L: &range {min",
        "a: {min: 1, max: 3, step: 0.5, unit: m}",
        "a: {<<: *range, min: 1, max: 3}",
    )
    assert values(template(merged).variant(5)) == values(template().variant(5))


def test_a_template_copied_from_a_page_is_read():
    copied = "```yaml\n" + SPAN.replace("  ", "\xa0 ") + "```\n"
    assert template(copied).variant(1).answers == template().variant(1).answers
