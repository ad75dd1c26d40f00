import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.builder.text.splicing import spliced

SOURCE = """\
# Für Woche 3
title:   "Shelf"   # as on the slides
parameters:
    L: {min: 2.50,  max: 4}
    P: 6 kN  # from the catalogue

# The beam
beam:
  points: {A: 0,  # the wall
           B: L}
  loads:
  # Dead load
  - type: force
    down: P
  # Live load
  - {type: couple, clockwise: M}
statement: >
  A shelf
  holds books.

# End
"""


def read(text):
    return yaml.load(text, yaml.BaseLoader)


def changed(change, source=SOURCE):
    data = read(source)
    change(data)
    text = spliced(source, read(source), data)
    assert read(text) == data
    return text


@pytest.mark.parametrize(
    ("change", "old", "new"),
    [
        (lambda d: d.update(title="Rack"), 'title:   "Shelf"', "title: Rack"),
        (lambda d: d["parameters"]["L"].update(max="5"), "max: 4", "max: 5"),
        (lambda d: d["parameters"].update(w="1"), "catalogue\n", "catalogue\n    w: 1\n"),
        (lambda d: d["parameters"].pop("P"), "    P: 6 kN  # from the catalogue\n", ""),
        (lambda d: d["beam"]["loads"].pop(0), "  - type: force\n    down: P\n", ""),
        (lambda d: d["beam"]["loads"].append({"a": "b"}), "M}\n", "M}\n  - {a: b}\n"),
        (lambda d: d["beam"]["loads"][0].update(down="2*P"), "down: P", "down: 2*P"),
        (lambda d: d.update(statement="New."), ">\n  A shelf\n  holds books.", "New."),
        (
            lambda d: d["beam"]["points"].update(C="f(a, b)"),
            "  points: {A: 0,  # the wall\n           B: L}",
            "  # the wall\n  points: {A: 0, B: L, C: 'f(a, b)'}",
        ),
    ],
)
def test_only_what_changed_is_written(change, old, new):
    assert changed(change) == SOURCE.replace(old, new)


def test_the_comments_inside_a_removed_part_stay():
    text = changed(lambda data: data.pop("beam"))
    assert all(words in text for words in ("# The beam", "# the wall", "# Dead", "# Live"))


def test_a_template_in_json_is_edited_in_place():
    source = '{"title": "A", "beam": {"length": 4}}'
    assert changed(lambda d: d.update(title="B"), source) == source.replace('"A"', "B") + "\n"


@settings(max_examples=50, deadline=None, derandomize=True, database=None)
@given(st.text("a1 \n\t#:-,{}[]'\"$*&!|>%?é\\", min_size=1), st.sampled_from([1, 30]))
def test_any_text_reads_back_as_it_was_typed(text, times):
    changed(lambda data: data.update(title=text * times, statement=text * times))
    changed(lambda data: data["beam"]["points"].update(B=text * times))
