"""Holds a worked solution's own results against the answer key, and reads it as plain text."""

import math
import re
from html import unescape

from grader.mechanics.exact.approximation import approximate
from grader.mechanics.model.structure import X
from grader.notation.units.spelling import parse_unit
from grader.questions.keys import answer_of
from grader.variants.positions import stretch_of


def assert_equal_to_key(variant, solution):
    assert solution.results.keys() == variant.template.questions.keys()
    for name, question in variant.template.questions.items():
        ours, about = solution.results[name], f"{variant.template.id} {solution.method} {name}"
        if question.kind == "number":
            key = variant.answers[name]
            value = approximate(ours, {}) / parse_unit(key.unit).size
            assert not ours.free_symbols, about
            assert math.isclose(value, key.value, rel_tol=1e-9, abs_tol=1e-20), about
            continue
        scope = variant.scope_for(question)
        theirs = answer_of(question, scope)
        pairs = [(approximate(ours, p), approximate(theirs, p)) for p in _points(question, scope)]
        scale = max(abs(expected) for _, expected in pairs)
        assert all(math.isclose(a, b, rel_tol=1e-8, abs_tol=1e-9 * scale) for a, b in pairs), about


def _points(question, scope):
    typical = scope.region.typical
    for lean in (0.0, 0.001):
        point = {s: size * (1 + lean * n) for n, (s, size) in enumerate(typical.items())}
        if not question.of_x:
            yield point
            continue
        over = stretch_of(scope, question.over)
        ends = (over.start, over.end) if over else (0 * X, scope.structure.members[0].length)
        start, end = (approximate(each, point) for each in ends)
        yield from ({**point, X: start + (end - start) * (n + 0.37) / 13} for n in range(13))


def as_text(html):
    """One line a paragraph, with fractions as (a)/(b), powers as ^ and subscripts as _."""
    html = re.sub(r"<svg.*?</svg>", "[figure]\n", html, flags=re.S)
    joiners = {"mfrac": ["(", ")/(", ")"], "msup": ["", "^", ""], "msub": ["", "_", ""]}
    joiners |= {"msubsup": ["", "[", "..", "]"], "msqrt": ["√(", ")"]}
    stack = [[]]
    for closing, tag, text in re.findall(r"<(/?)(\w+)[^>]*>|([^<]+)", html):
        if text or tag == "wbr":
            stack[-1].append(text)
        elif not closing:
            stack.append([])
        else:
            parts = stack.pop()
            if tag in joiners and len(parts) + 1 == len(joiners[tag]):
                parts = [a + b for a, b in zip(joiners[tag], [*parts, ""], strict=True)]
            whole = "".join(parts)
            if tag == "mo" and whole in "=+−×<":
                whole = f" {whole} "
            ending = {"td": " | ", "th": " | ", "mspace": " "}.get(tag, "")
            stack[-1].append(whole + ("\n" if tag in ("p", "h3", "h4", "tr") else ending))
    return unescape("".join(stack[0])).replace("\u2062", "")
