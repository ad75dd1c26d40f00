"""An author's LaTeX as MathML Core, and as plain text."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from html import escape, unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

TAGS = frozenset(
    {"math", "mi", "mn", "mo", "mtext", "mspace", "mrow", "mfrac", "msqrt", "mroot", "mstyle"}
    | {"msub", "msup", "msubsup", "munder", "mover", "munderover", "mpadded", "mphantom"}
    | {"mtable", "mtr", "mtd"}
)
ATTRIBUTES = frozenset(
    {"display", "displaystyle", "scriptlevel", "mathvariant", "linethickness", "width", "accent"}
    | {"accentunder", "stretchy", "fence", "form", "minsize", "maxsize", "lspace", "rspace"}
)

_LONGEST = 2000
_DEFINITION = re.compile(r"\\(?:[egx]?def|let|(?:re)?new[a-z]+|DeclareMathOperator)(?![a-zA-Z])")
_ARGUMENTS = {"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "msubsup": 3, "mover": 2, "munder": 2}
_FUNCTIONS = frozenset(
    {"sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "ln", "log", "exp"}
)
_PRIMES = frozenset("′″‴⁗")
_SPACED = frozenset("=<>≤≥≠≈+−×→")
_RAISE = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


class UnreadableMaths(ValueError):
    """The message says why, for the author."""


@dataclass(frozen=True)
class Maths:
    html: str
    text: str


@lru_cache(maxsize=1024)
def read_latex(source: str, block: bool = False) -> Maths:
    if len(source) > _LONGEST:
        raise UnreadableMaths(f"it is longer than {_LONGEST} characters")
    if _DEFINITION.search(source):
        raise UnreadableMaths("macros cannot be defined")
    unescaped = re.sub(r"\\[\\{}]", "", source)
    if unescaped.count("{") != unescaped.count("}"):
        raise UnreadableMaths("its braces do not pair up")
    try:
        root = convert_to_element(_respelt(source), display="block" if block else "inline")
        _check(root)
        return Maths(_html(root), " ".join(_text(root).split()))
    except UnreadableMaths:
        raise
    # The converter has no common base for its errors, and raises built-in ones too.
    except Exception as error:
        raise UnreadableMaths("it is not complete LaTeX") from error


def _respelt(source: str) -> str:
    """The converter lacks `aligned`, and leaves one letter in `\\mathrm` italic."""
    source = re.sub(r"\\(begin|end)\{aligned\}", r"\\\1{align*}", source)
    return re.sub(r"\\mathrm\{([A-Za-z])\}", r"{\\text{\1}}", source)


def _check(root: Element) -> None:
    for element in root.iter():
        if element.tag != "mtext" and re.fullmatch(r"\\[a-zA-Z]+", element.text or ""):
            raise UnreadableMaths(f"{element.text} is not a known command")
        if len(element) != _ARGUMENTS.get(element.tag, len(element)):
            raise UnreadableMaths("a fraction, root, power or subscript lacks a part")


def _content(element: Element) -> str:
    text = unescape(element.text or "")
    return re.sub(r"\\([%&#_$])", r"\1", text) if element.tag == "mtext" else text


def _html(element: Element) -> str:
    tag = element.tag if element.tag in TAGS else "mrow"
    attributes = {name: value for name, value in element.attrib.items() if name in ATTRIBUTES}
    content = _content(element)
    if tag == "msup" and set("".join(map(_content, element[1].iter()))) <= _PRIMES:
        # The font's primes are raised already.
        tag = "mrow"
    if tag == "mo" and content in {"/", *_PRIMES}:
        attributes |= {"lspace": "0", "rspace": "0"}
    if tag == "mi" and len(content) == 1 and "Α" <= content <= "Ω":
        attributes["mathvariant"] = "normal"
    written = "".join(f' {name}="{escape(value)}"' for name, value in attributes.items())
    html = f"<{tag}{written}>{escape(content)}{''.join(map(_html, element))}</{tag}>"
    if tag == "mi" and content in _FUNCTIONS:
        return f'<mrow>{html}<mspace width="0.17em"></mspace></mrow>'
    return html


def _text(element: Element) -> str:
    parts = [_text(child) for child in element]
    match element.tag:
        case "mfrac":
            return f"{_grouped(parts[0], r'[^ ]+')}/{_grouped(parts[1])}"
        case "msqrt":
            return "√" + _grouped("".join(parts))
        case "mroot":
            return f"{_grouped(parts[0])}^(1/{parts[1]})"
        case "msub" | "munder":
            return parts[0] + _subscript(parts[1])
        case "msup" | "mover":
            return parts[0] + _superscript(parts[1])
        case "msubsup" | "munderover" if len(parts) == 3:
            return parts[0] + _subscript(parts[1]) + _superscript(parts[2])
        case "mspace":
            return " "
        case "mtr" | "mtd":
            return "".join(parts) + ("; " if element.tag == "mtr" else " ")
    content = _content(element)
    if content in _SPACED:
        return f" {content} "
    if content in _FUNCTIONS:
        return f" {content} "
    if content and ord(content[0]) > 0xFFFF:
        content = unicodedata.normalize("NFKC", content)
    return content + "".join(parts)


def _grouped(text: str, simple: str = r"[0-9.]+|\w[0-9⁰¹²³⁴-⁹]*") -> str:
    text = text.strip()
    return text if re.fullmatch(simple, text) else f"({text})"


def _subscript(text: str) -> str:
    return text if text.isdigit() else f"_{_grouped(text, r'[^ ]+')}"


def _superscript(text: str) -> str:
    tight = text.replace(" ", "")
    if re.fullmatch(r"−?[0-9]+|[′″‴]+", tight):
        return tight.translate(_RAISE)
    return "°" if tight == "∘" else f"^{_grouped(text)}"
