"""The pieces of a typeset formula in MathML Core and in LaTeX."""

import re
from html import escape

from grader.notation.characters import CLOSE, OPEN, clean
from grader.notation.names import GREEK, TRIGONOMETRIC
from grader.notation.printing.typesetting import INVISIBLE_TIMES
from grader.notation.units.scale import split_scale

_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_UNIT_SIGNS = {"deg": "°", "degC": "°C", "degF": "°F", "percent": "%", "um": "μm", "urad": "μrad"}
_LATEX_SIGNS = {
    "−": "-",
    "×": r"\times ",
    "≤": r"\le ",
    "≥": r"\ge ",
    "≠": r"\ne ",
    "⟨": r"\langle ",
    "⟩": r"\rangle ",
    "·": r"\cdot ",
    "°": r"{}^{\circ}",
    "%": r"\%",
    "#": r"\#",
    "_": r"\_",
    " ": r"\,",
    INVISIBLE_TIMES: " ",
} | {letter: f"\\{name} " for name, letter in GREEK.items()}
_LATEX_FUNCTIONS = (*TRIGONOMETRIC, "arcsin", "arccos", "arctan", "ln", "exp", "min", "max")


def unit_text(text: str) -> str:
    """A unit for reading after a number: `kN*m^2` is kN·m², and `10^6 mm^4` is × 10⁶ mm⁴."""
    return with_scale(*scale_and_unit(text))


def scale_and_unit(text: str) -> tuple[int, str]:
    power, rest = split_scale(clean(text).text.strip())
    return power, _unscaled(rest.replace("**", "^"))


def with_scale(power: int, unit: str) -> str:
    if not power:
        return unit
    return f"× 10{str(power).translate(_SUPERSCRIPTS)} {unit.removeprefix('1')}".strip()


def _unscaled(plain: str) -> str:
    if plain == "1":
        return ""
    plain = re.sub(r"[A-Za-z]+", lambda word: _UNIT_SIGNS.get(word[0], word[0]), plain)
    plain = re.sub(
        rf"\^(?:[({{{OPEN}](-?[0-9]+)[)}}{CLOSE}]|(-?[0-9]+)(?![0-9.]))|(?<=[a-zA-Z])(-?[1-9])\b",
        lambda power: (power[1] or power[2] or power[3]).translate(_SUPERSCRIPTS),
        plain,
    )
    plain = re.sub(rf"(?<![\w)])[({OPEN}]([^\W_]+)[){CLOSE}](?![\w(])", r"\1", plain)
    return re.sub(r" ?[*·] ?", "·", plain).replace(OPEN, "(").replace(CLOSE, ")")


def _unit_pieces(text: str) -> list[tuple[str, str]]:
    """Each stretch of a unit, with the power that ends it."""
    lowered = {raised: plain for plain, raised in _SUPERSCRIPTS.items()}
    pieces = re.findall(r"([^\W⁰¹²³⁴-⁹]+|[^⁰¹²³⁴-⁹⁻])([⁰¹²³⁴-⁹⁻]*)", unit_text(text))
    return [(base, power.translate(lowered)) for base, power in pieces]


class MathML:
    def digits(self, text: str) -> str:
        return f"<mn>{escape(text)}</mn>"

    def symbol(self, text: str) -> str:
        # Browsers set a longer name upright, but EI is two italic letters.
        if len(text) == 2 and text.isupper():
            return self.row([self.symbol(letter) for letter in text])
        upright = ' mathvariant="normal"' if "Α" <= text <= "Ω" else ""
        return f"<mi{upright}>{escape(text)}</mi>"

    def function(self, name: str) -> str:
        return f"<mi>{escape(name)}</mi>"

    def operator(self, sign: str) -> str:
        tight = ' lspace="0" rspace="0"' if sign in "/·" else ""
        return f"<mo{tight}>{escape(sign)}</mo>"

    def unit(self, text: str) -> str:
        parts = []
        for base, power in _unit_pieces(text):
            piece = f'<mi mathvariant="normal">{escape(base)}</mi>'
            if base in "/· ×":
                piece = self.space() if base == " " else self.operator(base)
            elif base == "10":
                piece = self.digits(base)
            parts.append(
                self.raised(piece, self.digits(power.replace("-", "−"))) if power else piece
            )
        return self.row(parts)

    def space(self) -> str:
        return '<mspace width="0.17em"></mspace>'

    def row(self, parts: list[str]) -> str:
        return parts[0] if len(parts) == 1 else f"<mrow>{''.join(parts)}</mrow>"

    def fenced(self, opener: str, inside: str, closer: str, tall: bool) -> str:
        fence = "<mo>" if tall else '<mo stretchy="false">'
        return f"<mrow>{fence}{opener}</mo>{inside}{fence}{closer}</mo></mrow>"

    def fraction(self, above: str, below: str) -> str:
        return f"<mfrac>{above}{below}</mfrac>"

    def raised(self, base: str, power: str) -> str:
        return f"<msup>{base}{power}</msup>"

    def lowered(self, base: str, subscript: str) -> str:
        return f"<msub>{base}{subscript}</msub>"

    def root(self, inside: str, degree: int) -> str:
        if degree == 2:
            return f"<msqrt>{inside}</msqrt>"
        return f"<mroot>{inside}<mn>{degree}</mn></mroot>"


def _latex(text: str) -> str:
    return "".join(_LATEX_SIGNS.get(character, character) for character in text)


class LaTeX:
    def digits(self, text: str) -> str:
        return text

    def symbol(self, text: str) -> str:
        return rf"\mathrm{{{_latex(text)}}}" if len(text) > 2 else _latex(text)

    def function(self, name: str) -> str:
        return f"\\{name}" if name in _LATEX_FUNCTIONS else rf"\operatorname{{{_latex(name)}}}"

    def operator(self, sign: str) -> str:
        return _latex(sign)

    def unit(self, text: str) -> str:
        parts = [
            _latex(base) + (f"^{{{power}}}" if power else "") for base, power in _unit_pieces(text)
        ]
        return rf"\mathrm{{{''.join(parts)}}}" if parts else ""

    def space(self) -> str:
        return r"\,"

    def row(self, parts: list[str]) -> str:
        return "".join(parts)

    def fenced(self, opener: str, inside: str, closer: str, tall: bool) -> str:
        return rf"\left{_latex(opener)}{inside}\right{_latex(closer)}"

    def fraction(self, above: str, below: str) -> str:
        return rf"\frac{{{above}}}{{{below}}}"

    def raised(self, base: str, power: str) -> str:
        return f"{base}^{{{power}}}"

    def lowered(self, base: str, subscript: str) -> str:
        return f"{base.rstrip()}_{{{subscript}}}"

    def root(self, inside: str, degree: int) -> str:
        return rf"\sqrt{{{inside}}}" if degree == 2 else rf"\sqrt[{degree}]{{{inside}}}"
