from pathlib import Path

import pytest
import yaml

from grader.bank import bank
from grader.course.problems.searching import bank_contents
from grader.search.matching import ranked

SEARCHES = yaml.safe_load((Path(__file__).parent / "searches.yaml").read_text(encoding="utf-8"))
UNRELATED = "zebra giraffe invoice football voltage enzyme poetry string buckling 橋 %%% .* \\"


def found(search):
    return ranked(search, {name: bank_contents(name) for name in bank()})


@pytest.mark.parametrize("case", SEARCHES, ids=lambda case: case["search"])
def test_an_ordinary_search_finds_what_it_should(case):
    results = set(found(case["search"]))
    assert set(case.get("finds", ())) <= results
    assert not results.intersection(case.get("omits", ()) if "finds" in case else results)


@pytest.mark.parametrize("word", UNRELATED.split())
def test_an_unrelated_word_finds_nothing(word):
    assert found(word) == []


def test_an_id_finds_its_problem_first_and_only_ids_that_hold_its_words():
    for name in bank():
        assert found(name)[0] == name
    assert all("tip-load" in name for name in found("cantilever-tip-load"))


def test_part_of_a_word_of_a_title_still_finds_it():
    assert "anticlastic-curvature" in found("clastic")
    assert "cantilever-tip-load" in found("canti")


@pytest.mark.parametrize("word", ["cantilever", "overhang", "settlement", "macaulay", "uniform"])
def test_any_one_letter_dropped_doubled_or_swapped_finds_the_same(word):
    right = set(found(word))
    for at in range(1, len(word) - 1):
        start, letter, end = word[:at], word[at], word[at + 1 :]
        for typed in (start + end, start + 2 * letter + end, start + end[0] + letter + end[1:]):
            assert set(found(typed)) == right, typed


def test_without_leaves_out_and_or_takes_either():
    cantilevers, uniform = set(found("cantilevr")), set(found("udl"))
    assert set(found("cantilevr without udl")) == cantilevers - uniform
    assert set(found("sfd or bmd")) == {*found("sfd"), *found("bmd")}


def test_a_beam_built_in_at_both_ends_comes_first_for_encastre():
    results = found("encastre")
    assert results.index("fixed-fixed-offset-load") < results.index("cantilever-tip-load")
