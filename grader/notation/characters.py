"""Brings Unicode, as phones and word processors give it, down to a small alphabet."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from grader.notation.errors import NotationError

# Grouping that the writer did not see as brackets, as round the parts of a stacked fraction.
OPEN = "\x02"
CLOSE = "\x03"

_LOOK_ALIKES = {
    "-": "−–—‐‑‒―﹣﹘➖˗⁃",
    "+": "➕",
    "*": "×✕✖⨯⨉∗⋆⁎★",
    "·": "⋅∙•・･‧⸱\u0387",
    "/": "÷∕⁄➗⧸",
    "^": "ˆ‸⌃∧",
    "⟨": "\u2329\u3008‹❬❮❰⧼˂ᐸ《⟪",
    "⟩": "\u232a\u3009›❭❯❱⧽˃ᐳ》⟫",
    "|": "∣│ǀ❘",
    "'": "′’‘´ʹʼ`",
    '"': "″”“ʺ",
    "°": "º˚∘◦",
    "°C": "℃",
    "°F": "℉",
    "≈": "≃≅∼≒≐",
    "<=": "≤⩽",
    ">=": "≥⩾",
    "!=": "≠",
    "Δ": "∆△",
    "E": "ᴇΕЕ",
    "e": "⏨ℯе",
    ".": "٫。",
    ",": "٬、",
    "(": "❨❪⟮",
    ")": "❩❫⟯",
    "[": "【〔",
    "]": "】〕",
    OPEN: "〖",
    CLOSE: "〗",
    # Greek and Cyrillic letters that cannot be told from Latin ones.
    "A": "ΑА",
    "B": "ΒВ",
    "I": "ΙІ",
    "M": "ΜМ",
    "P": "ΡР",
    "T": "ΤТ",
    "a": "а",
    "c": "с",
    "x": "х",
}
_REPLACEMENTS = {each: plain for plain, group in _LOOK_ALIKES.items() for each in group}

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿˣ"
_LOWERED = "₀-₉ₐ-ₜᵢ-ᵪⱼ"
_PIECE = re.compile(
    r"(?P<plain>[!-_a-~]+(?: [!-_a-~]+)*)|(?P<stacked>[⁰¹²³⁴-⁹]+[⁄/][₀-₉]+)"
    rf"|(?P<raised>¯?[{_RAISED}]+(?:[ᐟ⁄˙·⋅.](?=[⁰¹²³⁴-⁹])[{_RAISED}]+)?)"
    rf"|(?P<lowered>[{_LOWERED}]+)|(?P<fraction>[¼-¾⅐-⅞])|(?P<space>\s+)|.",
    re.DOTALL,
)
_PLAIN = re.compile(r"(?:[!-_a-~]| (?! ))*")


@dataclass(frozen=True, slots=True)
class TracedText:
    """Rewritten text that remembers where each character was in what was typed."""

    text: str
    origins: Sequence[int]

    def part(self, start: int, end: int | None = None) -> TracedText:
        return TracedText(self.text[start:end], self.origins[start:end])

    def stripped(self) -> TracedText:
        if self.text[:1] != " " != self.text[-1:]:
            return self
        return self.part(len(self.text) - len(self.text.lstrip()), len(self.text.rstrip()))

    def replaced(self, start: int, end: int, new: str) -> TracedText:
        origin = self.origins[min(start, len(self.origins) - 1)]
        origins = [*self.origins[:start], *[origin] * len(new), *self.origins[end:]]
        return TracedText(self.text[:start] + new + self.text[end:], origins)

    def sub(
        self, pattern: re.Pattern[str], new: str | Callable[[re.Match[str]], str]
    ) -> TracedText:
        result = self
        for match in reversed(list(pattern.finditer(self.text))):
            text = match.expand(new) if isinstance(new, str) else new(match)
            if text != match[0]:
                result = result.replaced(*match.span(), text)
        return result

    def locate(self, error: NotationError) -> NotationError:
        """The same error, with its place in what was typed."""
        if error.position is None or not self.origins:
            message, place = error.message, None
        elif error.position >= len(self.origins):
            message, place = f"At the end: {error.message}", self.origins[-1] + 1
        else:
            place = self.origins[error.position]
            message = f"At character {place + 1}: {error.message}"
        readings = error.readings or [edit.made_in(self.text) for edit in error.edits]
        return NotationError(message, place, readings=readings, complete=error.complete)


def clean(typed: str) -> TracedText:
    if _PLAIN.fullmatch(typed):
        return TracedText(typed, range(len(typed)))
    pieces: list[str] = []
    origins: list[int] = []
    for match in _PIECE.finditer(typed):
        if match.lastgroup == "plain":
            pieces.append(match[0])
            origins.extend(range(*match.span()))
            continue
        piece = _plain(match, pieces[-1][-1] if pieces else "")
        if piece:
            pieces.append(piece)
            origins.extend([match.start()] * len(piece))
    return TracedText("".join(pieces), origins)


def _plain(match: re.Match[str], before: str) -> str:
    found = match[0]
    match match.lastgroup:
        case "space":
            return "" if before == " " else " "
        case "raised":
            return ("" if before == "^" else "^") + OPEN + _unraised(found) + CLOSE
        case "lowered":
            return "_{" + unicodedata.normalize("NFKC", found) + "}"
        case "fraction" | "stacked":
            above, below = re.split("[⁄/]", unicodedata.normalize("NFKC", found))
            if before.isdigit():
                return f" {above}/{below} "
            if before == " ":
                return f"{OPEN}{OPEN}{above}{CLOSE}/{OPEN}{below}{CLOSE}{CLOSE}"
            return f"{OPEN}{above}/{below}{CLOSE}"
    return _character(found)


def _unraised(raised: str) -> str:
    lowered = unicodedata.normalize("NFKC", raised.translate(str.maketrans("¯ᐟ⁄˙·⋅", "-//...")))
    return lowered.replace("−", "-")


@lru_cache(maxsize=1024)
def _character(character: str) -> str:
    if character in _REPLACEMENTS:
        return _REPLACEMENTS[character]
    category = unicodedata.category(character)
    if category == "Cf" or "\ufe00" <= character <= "\ufe0f":
        return ""
    if category in ("Cc", "Cs"):
        return "\ufffd"
    if category == "Nd":
        return str(unicodedata.digit(character))
    # Only changes of font or width are safe: other compatible forms turn ① into 1, and ᵃ into a.
    form = unicodedata.decomposition(character)
    if form.startswith(("<super>", "<sub>", "<circle>", "<fraction>")) or category in ("No", "Nl"):
        return character
    folded = unicodedata.normalize("NFKC", character)
    return "".join(_REPLACEMENTS.get(each, each) for each in folded)
