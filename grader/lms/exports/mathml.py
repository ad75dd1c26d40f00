"""Finds the MathML in HTML, and reads it as a browser does."""

import re
from collections.abc import Callable
from html.parser import HTMLParser
from xml.etree.ElementTree import Element, TreeBuilder

_MATHS = re.compile(r"<math\b.*?</math>", re.DOTALL)
_LENGTH = re.compile(r"(-?(?:\d+\.?\d*|\.\d+)) *([a-z]{2})")
_EMS = {
    "em": 1,
    "ex": 0.43,
    "mu": 1 / 18,
    "pt": 0.1,
    "px": 0.0625,
    "mm": 0.28,
    "cm": 2.8,
    "in": 7.2,
}
_NAMED_EMS = {"negativethinmathspace": -1 / 6}


class _Reader(HTMLParser):
    """An XML parser would refuse `&nbsp;` and control characters, which HTML may hold."""

    def __init__(self) -> None:
        super().__init__()
        self.builder = TreeBuilder()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.builder.start(tag, {name: value or "" for name, value in attrs})

    def handle_endtag(self, tag: str) -> None:
        self.builder.end(tag)

    def handle_data(self, data: str) -> None:
        self.builder.data(data)


def with_maths_rewritten(html: str, rewrite: Callable[[Element], str]) -> str:
    def rewritten(maths: re.Match[str]) -> str:
        reader = _Reader()
        reader.feed(maths[0])
        reader.close()
        return rewrite(reader.builder.close())

    return _MATHS.sub(rewritten, html)


def width_in_ems(width: str) -> float:
    """Of an `mspace`. One that cannot be read has none, as in a browser."""
    length = _LENGTH.fullmatch(width.strip())
    return float(length[1]) * _EMS.get(length[2], 0) if length else _NAMED_EMS.get(width, 0)
