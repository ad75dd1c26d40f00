"""Tells from a question's formula whether it asks for a size, whose sign is then not marked."""

from grader.notation import tree
from grader.notation.tree import Node
from grader.results.rounding import ROUNDINGS
from grader.results.table import RESULTS
from grader.templates.questions import Question
from grader.templates.template import Template


def asks_for_size(question: Question, template: Template) -> bool:
    """`abs(moment(B))/Z` is a size. `1 - abs(...)` is not, since its sign means something."""
    return question.size_only or Signs(template).is_size(question.ask)


class Signs:
    """The sign that a formula's form gives it, for every variant alike."""

    def __init__(self, template: Template) -> None:
        self._sizes: set[str] = set()
        self._positive: set[str] = set()
        for name, parameter in template.parameters.items():
            values = [each.exact for each in parameter.choices] or [parameter.least]
            if not parameter.count or min(values) >= 0:
                self._positive.add(name)
        for name, formula in template.lets.items():
            if self.is_size(formula):
                self._sizes.add(name)
            if self.is_positive(formula):
                self._positive.add(name)

    def is_size(self, node: Node) -> bool:
        match node:
            case tree.Call("abs"):
                return True
            case tree.Name(name):
                return name in self._sizes
            case tree.Call(name) if name in RESULTS:
                return RESULTS[name].sign.is_size
            case tree.Call("solve"):
                return False
        return self.is_positive(node) and any(map(self.is_size, tree.children(node)))

    def is_positive(self, node: Node) -> bool:
        """Zero counts as positive."""
        match node:
            case tree.Number(value) | tree.Quantity(value):
                return value >= 0
            case tree.Name(name):
                return name in self._positive
            case tree.Constant() | tree.Call("abs" | "solve" | "sqrt"):
                return True
            case tree.Power(base):
                return self.is_positive(base)
            case tree.Sum() | tree.Product() | tree.Quotient() | tree.Call("min" | "max"):
                return all(map(self.is_positive, tree.children(node)))
            case tree.Call(name) if name in RESULTS:
                return RESULTS[name].sign.is_size
            case tree.Call(name) if name in ROUNDINGS:
                return all(map(self.is_positive, tree.children(node)))
        return False
