"""The kinds of question, and which of them an entry of a template is."""

from typing import Any

from grader.marking.answers import Key, marker_of
from grader.questions.kind import Kind
from grader.questions.kinds.choice import Choice
from grader.questions.kinds.conditions import Conditions
from grader.questions.kinds.formula import Formula
from grader.questions.kinds.free_body import FreeBody
from grader.questions.kinds.lightest import Lightest
from grader.questions.kinds.number import Number
from grader.questions.kinds.sketch import Sketch
from grader.templates.faults import TemplateFault
from grader.templates.file import schema
from grader.templates.names import Names
from grader.templates.questions import Question

_IN_ORDER: tuple[Kind[Any], ...] = (
    Lightest(),
    Choice(),
    Conditions(),
    FreeBody(),
    Sketch(),
    Formula(),
    Number(),
)
"""An entry is of the first kind that it has the keys for."""
KINDS = {kind.name: kind for kind in _IN_ORDER}
_OWNERS = {key: kind for kind in _IN_ORDER for key in (*kind.written_with, *kind.may_have)}


def kind_of(key: Key) -> Kind[Any]:
    return KINDS[marker_of(key).name]


def read_question(name: str, entry: schema.Question, names: Names) -> Question:
    origin, given = ("questions", name), entry.model_fields_set
    kind = next((each for each in _IN_ORDER if each.fits(entry)), None)
    if kind is None:
        *keys, last = dict.fromkeys(f"`{each.written_with[-1]}`" for each in _IN_ORDER[::-1])
        raise TemplateFault(f"a question needs {', '.join(keys)} or {last}", origin)
    for key in sorted((given & _OWNERS.keys()) - {*kind.written_with, *kind.may_have}):
        message = f"`{key}` cannot be used with `{kind.written_with[0]}`"
        if isinstance(kind, Number):
            message = f"`{key}` needs `{_OWNERS[key].written_with[0]}`"
        raise TemplateFault(message, (*origin, key))
    return kind.read(Question(name, kind.name, entry.prompt, entry.weight), entry, names)
