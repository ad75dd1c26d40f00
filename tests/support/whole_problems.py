"""Takes a template through all that is made of one, as its author and its students would."""

from grader.lint.run import lint
from grader.presenting.present import diagrams, present
from grader.template_loader import read_template
from grader.worked import methods, worked_solution
from tests.support.solutions import as_text, assert_equal_to_key


def variant_of(source, seed=0):
    return read_template(source, "problem").variant(seed)


def values_of(variant):
    """The numeric answers, each in its question's unit."""
    return {name: key.value for name, key in variant.answers.items() if hasattr(key, "value")}


def solutions_of(variant):
    """As text, by each method that applies and by the usual one. Each arrives at the key."""
    offered = [name for name, obstacle in methods(variant).items() if not obstacle]
    texts = {}
    for method in [None, *offered]:
        solution = worked_solution(variant, method)
        assert_equal_to_key(variant, solution)
        texts[method] = as_text(solution.html + "".join(solution.hints))
    return texts


def page_of(variant):
    """All that a student is shown before answering, and the diagrams shown after."""
    shown = present(variant)
    prompts = [" ".join([each.text, *each.notes]) for each in shown.questions.values()]
    drawn = [shown.figure_svg, *diagrams(variant).values()]
    return "\n".join([shown.statement, shown.figure_text, shown.convention, *prompts, *drawn])


def assert_sound(variant):
    """Lint, with its second solver, finds no fault; and diagnosis survives a wrong answer."""
    assert [each for each in lint(variant.template, seeds=1) if each.severity != "warning"] == []
    wrong = {name: f"{1.37 * value + 1:.6g}" for name, value in values_of(variant).items()}
    assert {mark.verdict for mark in variant.mark(wrong).values()} <= {"incorrect"}
