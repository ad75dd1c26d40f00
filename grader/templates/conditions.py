"""The `when` of a load, support or question, which is there only in variants that meet it."""

from collections.abc import Iterator

from grader.templates.faults import Origin, TemplateFault
from grader.templates.file import schema
from grader.templates.names import Names
from grader.templates.requirements import Requirement


def written_conditions(file: schema.TemplateFile) -> Iterator[tuple[Origin, str]]:
    """Each item that has a `when`, and the text of that."""
    members: dict[Origin, schema.Beam] = {("beam",): file.beam} if file.beam else {}
    members |= {("beams", name): beam for name, beam in (file.beams or {}).items()}
    items: dict[Origin, schema.Support | schema.Load | schema.Question] = {}
    for origin, beam in members.items():
        items |= {(*origin, "supports", i): support for i, support in enumerate(beam.supports)}
        items |= {(*origin, "loads", i): load for i, load in enumerate(beam.loads)}
    items |= {("questions", name): question for name, question in file.questions.items()}
    return ((origin, item.when) for origin, item in items.items() if item.when is not None)


def is_question(item: Origin) -> bool:
    return item[0] == "questions"


def read_condition(item: Origin, text: str, names: Names) -> Requirement:
    condition = Requirement.read(text, (*item, "when"), names)
    if not is_question(item) and names.uses_results(condition.comparison):
        raise TemplateFault(
            "whether a load or support is there cannot depend on a result of the structure itself",
            condition.origin,
        )
    return condition
