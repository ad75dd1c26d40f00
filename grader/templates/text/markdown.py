"""An author's Markdown, with `$...$` maths and `{name}` values, as safe HTML and as plain text."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, lru_cache
from html import escape

import nh3
from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

from grader.figures.lettering import plain
from grader.figures.markup_html import to_html, with_punctuation_attached
from grader.notation.dimensions import Dimension
from grader.notation.errors import NotationError
from grader.notation.units.spelling import describe, parse_unit
from grader.templates.text import latex_maths
from grader.templates.text.latex_maths import Maths, UnreadableMaths, read_latex

_PLACEHOLDER = re.compile(r"\{ *([^\W\d]\w*) *(?::([^{}\n]*))?\}")
_VALUE_IN_MATHS = re.compile(r"= *\{(\w+)(?::[^{}]*)?\} *$|\{(\w+):[^{}]+\}")
_MATHS = ("math_inline", "math_inline_double", "math_block", "math_block_label")
_TAGS = {"p", "br", "em", "strong", "code", "pre", "a", "ul", "ol", "li", "blockquote", "hr"}
_TAGS |= {"h3", "h4", "table", "thead", "tbody", "tr", "th", "td", "span", "sub", "sup"}

WriteValue = Callable[[str, str | None], str]
"""From a name, and the unit asked for if any, to label markup."""


@dataclass(frozen=True)
class Worded:
    text: str
    html: str


@dataclass(frozen=True)
class Mentions:
    values: tuple[tuple[str, str | None], ...]
    """The name and the unit of each `{name:unit}`."""
    maths: tuple[str, ...]
    """Each piece of maths, as plain text."""


def _placeholder_rule(state: StateInline, silent: bool) -> bool:
    match = _PLACEHOLDER.match(state.src, state.pos, state.posMax)
    if match is None:
        return False
    if not silent:
        token = state.push("value", "", 0)
        token.content = match[0]
        token.meta = {"name": match[1], "unit": None if match[2] is None else match[2].strip()}
    state.pos = match.end()
    return True


@cache
def _markdown() -> MarkdownIt:
    # Pages may ask no other host for anything, so an image becomes a link.
    parser = MarkdownIt("commonmark", {"html": False}).enable("table").disable("image")
    parser.use(dollarmath_plugin, allow_labels=False, allow_digits=False, double_inline=True)
    parser.inline.ruler.before("emphasis", "value", _placeholder_rule)
    return parser


@lru_cache(maxsize=512)
def _parsed(source: str, inline: bool) -> tuple[Token, ...]:
    parse = _markdown().parseInline if inline else _markdown().parse
    return tuple(parse(source.strip()))


def _leaves(tokens: Sequence[Token]) -> Iterator[Token]:
    for token in tokens:
        yield from _leaves(token.children) if token.children is not None else (token,)


def _maths(token: Token) -> Maths:
    try:
        return read_latex(token.content.strip(), block=token.type != "math_inline")
    except UnreadableMaths:
        return Maths(f"<code>{escape(token.content)}</code>", token.content)


@lru_cache(maxsize=512)
def mentions(source: str, inline: bool = False) -> Mentions:
    leaves = list(_leaves(_parsed(source, inline)))
    return Mentions(
        tuple(
            (token.meta["name"], token.meta["unit"]) for token in leaves if token.type == "value"
        ),
        tuple(_maths(token).text for token in leaves if token.type in _MATHS),
    )


def statement_faults(text: str, names: Mapping[str, Dimension | None]) -> list[str]:
    """What is wrong with a statement or a prompt. A labelled row's dimension is None."""
    faults = []
    for token in _leaves(_parsed(text, False)):
        if token.type == "value":
            faults.append(_value_fault(token, names))
        elif token.type in _MATHS:
            faults.append(_maths_fault(token.content.strip(), names))
    return list(dict.fromkeys(fault for fault in faults if fault))


def _value_fault(token: Token, names: Mapping[str, Dimension | None]) -> str | None:
    name, unit = token.meta["name"], token.meta["unit"]
    if name not in names:
        near = [known for known in names if known.lower() == name.lower()]
        near += get_close_matches(name, names, n=1)
        advice = f"did you mean {{{near[0]}}}?" if near else "for a plain brace, write \\{"
        return f"{token.content} is not a parameter or a `let`; {advice}"
    if unit is None:
        return None
    dimension = names[name]
    if dimension is None:
        return f"{token.content}: {name} prints a row's label, which has no unit"
    try:
        given = parse_unit(unit).dimension
    except NotationError as error:
        return f"{token.content}: {error.message}"
    if given == dimension:
        return None
    return f"{token.content}: {name} is {describe(dimension)}, but `{unit}` is {describe(given)}"


def _maths_fault(source: str, names: Mapping[str, Dimension | None]) -> str | None:
    shown = source if len(source) <= 60 else f"{source[:57]}..."
    try:
        read_latex(source)
    except UnreadableMaths as error:
        return f"the maths ${shown}$ cannot be read: {error}"
    for match in _VALUE_IN_MATHS.finditer(source):
        if (name := match[1] or match[2]) in names:
            return f"{{{name}}} prints no value inside ${shown}$; put it after the closing $"
    return None


def render(source: str, write_value: WriteValue, inline: bool = False) -> Worded:
    """With `inline`, there are no paragraphs, lists or other blocks."""
    tokens = _parsed(source, inline)
    markdown = _markdown()
    html = markdown.renderer.render(_filled(tokens, write_value), markdown.options, {})
    safe = nh3.clean(
        html,
        tags=_TAGS | latex_maths.TAGS,
        attributes={"a": {"href"}, "ol": {"start"}}
        | {tag: set(latex_maths.ATTRIBUTES) for tag in latex_maths.TAGS},
        allowed_classes={"span": {"quantity"}},
        url_schemes={"http", "https", "mailto"},
    )
    text = "".join(_plain_pieces(tokens, write_value))
    return Worded(re.sub(r"\n{3,}", "\n\n", text).strip(), with_punctuation_attached(safe.strip()))


def _filled(tokens: Sequence[Token], write_value: WriteValue) -> list[Token]:
    """Values go in after parsing, so a row's label is never read as Markdown."""
    filled = []
    for token in tokens:
        if token.children is not None:
            token = token.copy(children=_filled(token.children, write_value))
        elif token.type == "value":
            markup = write_value(token.meta["name"], token.meta["unit"])
            token = Token("html_inline", "", 0, content=to_html(markup))
        elif token.type in _MATHS:
            token = Token("html_inline", "", 0, content=_maths(token).html)
        elif token.type in ("heading_open", "heading_close"):
            # The page has the headings above these.
            token = token.copy(tag="h3" if token.tag in ("h1", "h2") else "h4")
        filled.append(token)
    return filled


def _plain_pieces(tokens: Sequence[Token], write_value: WriteValue) -> Iterator[str]:
    breaks = {"softbreak": " ", "hardbreak": "\n", "tr_close": "\n", "list_item_close": "\n"}
    breaks |= dict.fromkeys(("th_close", "td_close"), "\t")
    for token in _leaves(tokens):
        if token.type == "value":
            yield plain(write_value(token.meta["name"], token.meta["unit"]))
        elif token.type in _MATHS:
            yield _maths(token).text + ("\n\n" if token.block else "")
        elif token.type == "list_item_open":
            yield f"{token.info}. " if token.info else "- "
        elif token.type in breaks:
            yield breaks[token.type]
        elif token.block and token.nesting < 0 and not token.hidden:
            yield "" if token.type in ("thead_close", "tbody_close") else "\n\n"
        else:
            yield token.content
