"""Label markup as HTML, with its maths as MathML, for generated sentences."""

import re
from collections.abc import Sequence
from html import escape
from itertools import groupby

from grader.figures.lettering import Run, runs

_PUNCTUATED_MATHS = re.compile(r'\(?<math(?: display="inline")?>(?:(?!</math>).)*</math>[,.;:?!)]+')
_MATHS_TOKEN = re.compile(r"[0-9]+(?:\.[0-9]+)?|[a-z]{3,}|[^ \u00a0]")


def to_html(markup: str) -> str:
    parts = []
    for maths, group in groupby(runs(markup), key=lambda run: run.maths):
        write = _mathml if maths else _prose
        parts.append(write(list(group)))
    return with_punctuation_attached("".join(parts))


def with_punctuation_attached(html: str) -> str:
    """Browsers may otherwise break a line between inline maths and the comma after it."""
    return _PUNCTUATED_MATHS.sub(r'<span class="quantity">\g<0></span>', html)


def _prose(group: Sequence[Run]) -> str:
    tags = {1: "<sup>{}</sup>", -1: "<sub>{}</sub>", 0: "{}"}
    html = "".join(tags[run.level].format(escape(run.text, quote=False)) for run in group)
    # A class, not a no-break space, so that searching the page for "30 kN" finds it.
    words = [
        f'<span class="quantity">{word}</span>' if "\u00a0" in word else word
        for word in html.split(" ")
    ]
    return " ".join(words).replace("\u00a0", " ")


def _mathml(group: Sequence[Run]) -> str:
    elements: list[str] = []
    for level, same_level in groupby(group, key=lambda run: run.level):
        text = "".join(run.text for run in same_level)
        tokens = [_element(token) for token in _MATHS_TOKEN.findall(text)]
        if level:
            tag = "msup" if level > 0 else "msub"
            base = elements.pop() if elements else "<mrow></mrow>"
            elements.append(f"<{tag}>{base}<mrow>{''.join(tokens)}</mrow></{tag}>")
        else:
            elements += tokens
    return f"<math>{''.join(elements)}</math>"


def _element(token: str) -> str:
    if token[0].isdigit():
        return f"<mn>{token}</mn>"
    if token == "\u2009":
        return '<mspace width="0.17em"></mspace>'
    if token == "Δ":
        return '<mi mathvariant="normal">Δ</mi>'
    if token.isalpha():
        return f"<mi>{token}</mi>"
    if token in "/√|()":
        return f'<mo stretchy="false" lspace="0" rspace="0">{token}</mo>'
    return f"<mo>{escape(token)}</mo>"
