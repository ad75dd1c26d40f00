"""Rewrites step functions, such as `H(x-2)` and `(x>2)`, as Macaulay brackets."""

import re

from grader.notation.characters import TracedText
from grader.notation.names import Vocabulary
from grader.notation.statements.brackets import with_calls_rewritten

_STEP = re.compile(r"(?i:heaviside(?:theta)?|unit_?step|step) ?(?=[(\[])")
_SINGULARITY = re.compile(r"(?i:singularityfunction)(?=[(\[])")
_END = r"(?:[^x<>=&,;()]|\([^x<>=&,;()]*\)){1,40}"
_BOTH = re.compile(rf"x ?>=? ?({_END}?) ?(?:&&?|\band\b) ?x ?<=? ?")
_TWO_TESTS = re.compile(rf"\(x ?>=? ?({_END})\) ?&&? ?\(x ?<=? ?({_END})\)")
_TEST = rf"\( ?(?:(?P<low>{_END})<=? ?)?x ?(?:<=?(?P<high>{_END})|>=?(?P<from>{_END}))?\)"
_TEST_AS_FACTOR = (
    re.compile(rf"(?:(?<=[*·)])|(?<=[*·] )){_TEST}"),
    re.compile(rf"{_TEST}(?= ?[*·])"),
)


def with_steps_as_brackets(source: TracedText, names: Vocabulary) -> TracedText:
    source = with_calls_rewritten(source, _STEP, lambda arguments: _step(arguments[0]))
    for letter in "Hu":
        if letter not in names.meanings:
            # Only a bracket that starts with x less something, so that `u(x) =` stays a label.
            call = re.compile(rf"{letter}(?=[(\[] ?x ?-)")
            source = with_calls_rewritten(source, call, _only_step)
    source = with_calls_rewritten(source, _SINGULARITY, _singularity)
    source = source.sub(_TWO_TESTS, r"(\1<x<\2)").sub(_BOTH, r"\1<x<")
    for test in _TEST_AS_FACTOR:
        source = source.sub(test, _one_where_true)
    return source


def _step(inside: str) -> str:
    return f" ⟨{inside}⟩^0 "


def _only_step(arguments: list[str]) -> str | None:
    return _step(arguments[0]) if len(arguments) == 1 else None


def _singularity(arguments: list[str]) -> str | None:
    if len(arguments) != 3:
        return None
    variable, start, power = arguments
    return f"(⟨{variable}-{_as_term(start)}⟩^{power})"


def _as_term(position: str) -> str:
    return f"({position})" if "+" in position or "-" in position else position.strip()


def _one_where_true(test: re.Match[str]) -> str:
    low, high = test["low"] or test["from"], test["high"]
    if not (low or high) or (test["low"] and test["from"]):
        return test[0]
    start = _step(f"x-{_as_term(low)}") if low else "1"
    return f"({start}-{_step(f'x-{_as_term(high)}')})" if high else start
