"""An author's slip is reported on its own line, with its mend."""

import json
import random
import re
from pathlib import Path

import pytest

from grader import TemplateError
from grader.lint.run import lint
from grader.template_loader import read_template
from grader.templates.advice.mending import mended
from grader.templates.advice.suspicions import suspicions
from grader.templates.file.yaml_reader import read_document

HERE = Path(__file__).parent
GIVEN = HERE.parent / "cases" / "typos"
MESSAGES = json.loads((GIVEN / "messages.json").read_text("utf-8"))
AS_MEANT = (GIVEN / "as-meant.yaml").read_text("utf-8")
OURS = json.loads((HERE / "slips.json").read_text("utf-8"))
SHELF = OURS["template"]
BANK = sorted((HERE.parents[1] / "problems").rglob("*.yaml"))


def findings(source):
    try:
        return lint(read_template(source, "typed"), seeds=0)
    except TemplateError as error:
        return list(error.findings)


@pytest.mark.parametrize("name", MESSAGES)
def test_a_given_slip_has_one_finding_that_fits(name):
    [finding] = findings((GIVEN / f"{name}.yaml").read_text("utf-8"))
    assert finding.line == MESSAGES[name]["line"]
    assert re.search(MESSAGES[name]["says"], finding.message)


@pytest.mark.parametrize("slip", OURS["slips"], ids=lambda slip: slip["name"])
def test_a_slip_is_named_first_and_on_its_own_line(slip):
    first = findings(SHELF.replace(slip["meant"], slip["typed"], 1))[0]
    assert first.line == slip["line"]
    assert re.search(slip["says"], first.message.replace("`", "'"))


def test_several_slips_are_all_reported_at_once():
    source = (
        AS_MEANT.replace("EI: 20", "EI = 20")
        .replace("    - {type: roller, at: B}", "   - {type: roller, at: B}")
        .replace("- {type: force, at: C", "{type: force, at: C")
        .replace("reaction(B)", "R_B")
    )
    assert [finding.line for finding in findings(source)] == [9, 16, 20, 24]


def test_a_suspected_slip_keeps_its_meaning_and_can_be_waived():
    source = AS_MEANT.replace("[8, 10, 12]", "[7,5, 10]") + "topic: Beam #2\n"
    template = read_template(source, "typed")
    assert [given.value for given in template.parameters["w"].choices] == [7, 5, 10]
    assert template.topic == "Beam"
    assert [(f.severity, f.code) for f in findings(source)] == [
        ("warning", "decimal-comma"),
        ("warning", "cut-short"),
    ]
    assert findings(source + "waive: {decimal-comma: meant, cut-short: meant}") == []


@pytest.mark.parametrize(
    ("meant", "typed"),
    [
        ("[8, 10, 12]", "[8,10,12]"),
        ("[8, 10, 12]", "[7.5,10, 12]"),
        ("three loads", "three loads # from the 2019 paper"),
        ("three loads", "three loads  #2"),
        ("20 MN*m^2", "20 MN*m^2 #steel"),
        ("20 MN*m^2", "2e-1 GN*m^2"),
        ("title: Two", "statement: |\n  Beam #2\ntitle: Two"),
    ],
)
def test_what_is_plainly_meant_is_not_suspected(meant, typed):
    assert findings(AS_MEANT.replace(meant, typed)) == []


def test_nothing_in_the_bank_is_suspected():
    sources = [path.read_text("utf-8") for path in BANK]
    assert sources
    assert [s for text in sources for s in suspicions(read_document(text, ""), text)] == []


def test_a_stray_space_or_a_lost_dash_anywhere_is_mended_to_what_was_meant():
    draw = random.Random(5)
    for _ in range(40):
        rows = AS_MEANT.splitlines()
        at = draw.randrange(len(rows))
        slips = [" " + rows[at], rows[at].removeprefix(" "), rows[at].replace("- {", "{")]
        rows[at] = draw.choice([slip for slip in slips if slip != rows[at]])
        text, found = mended("\n".join(rows), "typed")
        assert read_document(text, "").data == read_document(AS_MEANT, "").data
        assert [finding.line for finding in found] == [at + 1]


def test_the_search_for_mends_ends_in_a_large_and_hopeless_file():
    with pytest.raises(TemplateError) as refusal:
        read_template("title: x\n" + " a = {b; [c\n   - d: e: f\n" * 15_000, "typed")
    assert 1 <= len(refusal.value.findings) <= 20
