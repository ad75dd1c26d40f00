"""What must keep step with the declaration of an assignment's rules."""

import re
from dataclasses import fields
from pathlib import Path
from typing import get_args

import pytest

import grader
from grader.course.rules.rules import RULES, Rules, checked_rules
from grader.course.service.errors import Invalid
from grader.store.tables import Assignment
from tests.support.site import Site

DOCS = Path(grader.__file__).parents[1] / "docs"
NOT_RULES = {"id", "course_id", "title", "reports_scores", "created_at"}
NOT_RULES |= {"released_at", "added_minutes", "prepare_at"}


def documented_rules():
    """The rows of the manual's one table of rules, as name: (default, meaning)."""
    manual = "\n".join(page.read_text(encoding="utf-8") for page in DOCS.glob("*.md"))
    (table,) = re.findall(r"\| Rule \| Default \| Meaning \|\n((?:\|.*\n)+)", manual)
    rows = re.findall(r"\| `(\w+)` \| (.*?) \| (.*) \|", table)
    return {name: (default, meaning) for name, default, meaning in rows}


def test_each_rule_has_a_column_that_may_be_null_only_if_the_rule_may():
    columns = {column.key: column.nullable for column in Assignment.__table__.columns}
    rules = {rule.name: type(None) in get_args(rule.type) for rule in fields(Rules)}
    assert {name: columns[name] for name in columns.keys() - NOT_RULES} == rules


def test_the_manual_lists_each_rule_with_its_default_and_choices():
    documented = documented_rules()
    assert documented.keys() == RULES.keys()
    for name, default in vars(Rules()).items():
        said, meaning = documented[name]
        if isinstance(default, str):
            assert said == f"`{default}`"
            assert {default, *re.findall(r"`(\w+)`", meaning)} == set(RULES[name].choices)
        elif default is None or default == {}:
            assert said in ("none", "no limit", "at once")
        else:
            assert said == str(default).lower().removesuffix(".0")


def test_the_form_has_one_control_for_each_rule_and_the_api_one_field(tmp_path):
    with Site(tmp_path) as site:
        course = site.course()
        visit = site.visit(course.instructor)
        form = visit.get(f"/courses/{course.id}/assignments/new").text
        schemas = visit.get("/api/v1/openapi.json").json["components"]["schemas"]
    for name in RULES:
        control = "credit:sign" if name == "mistake_credit" else name
        assert form.count(f'name="{control}"') == 1, name
    changes = [schema for name, schema in schemas.items() if name.endswith("RuleChanges")]
    assert {frozenset(schema["properties"]) for schema in changes} == {frozenset(RULES)}


@pytest.mark.parametrize(
    ("name", "value", "reason"),
    [
        ("max_attempts", 0, "from 1 to 1000"),
        ("max_attempts", 1001, "from 1 to 1000"),
        ("late_penalty", 1.5, "from 0 to 1"),
        ("late_penalty_per_day", float("nan"), "from 0 to 1"),
        ("hints", "after_close", "one of never, after_attempt, always"),
        ("scoring", None, "one of best, last"),
        ("mistake_credit", {"sign": 2}, "from 0 to 1"),
    ],
)
def test_a_value_outside_a_rules_range_is_refused_by_name(name, value, reason):
    with pytest.raises(Invalid, match=reason) as refusal:
        checked_rules(Rules(**{name: value}))
    assert refusal.value.field == name
