"""Rewrites LaTeX, as typed or as maths editors emit it, in the plain notation."""

import re

from grader.notation.characters import CLOSE, OPEN, TracedText
from grader.notation.errors import NotationError, quoted
from grader.notation.names import FUNCTION_SPELLINGS, GREEK

_DEEPEST = 60

_SIGNS = {
    "*": "times ast",
    "·": "cdot cdotp centerdot bullet",
    "/": "div slash",
    "⟨": "langle lang",
    "⟩": "rangle rang",
    "<": "lt",
    ">": "gt",
    "<=": "le leq",
    ">=": "ge geq",
    "!=": "ne neq",
    "|": "vert lvert rvert mid",
    "(": "lparen",
    ")": "rparen",
    "[": "lbrack",
    "]": "rbrack",
    "{": "lbrace {",
    "}": "rbrace }",
    "°": "circ degree textdegree",
    "%": "% percent",
    "#": "#",
    "_": "_",
    "'": "prime",
    '"': "doubleprime",
    "≈": "approx simeq sim cong doteq",
    "=": "equiv coloneq coloneqq",
    "±": "pm mp",
    "∞": "infty",
    " ⇒ ": "Rightarrow Longrightarrow implies therefore",
    " → ": "to rightarrow longrightarrow",
    " ∈ ": "in",
    " ; ": "\\ newline",
    "✓": "checkmark",
    "Σ": "sum",
    "√": "surd",
    "↓": "downarrow Downarrow darr",
    "↑": "uparrow Uparrow uarr",
    "↻": "circlearrowright curvearrowright",
    "↺": "circlearrowleft curvearrowleft",
    "e": "exponentialE",
    "d": "differentialD",
    "μ": "micro textmu upmu",
    " ": ", ; : > quad qquad space enspace thinspace medspace thickspace",
    "": "! ( ) [ ] displaystyle textstyle scriptstyle limits rm it bf",
}
_COMMANDS = (
    {command: sign for sign, commands in _SIGNS.items() for command in commands.split()}
    | {" ": " ", "log": " log"}
    | GREEK
    | {f"var{name}": GREEK[name] for name in ("epsilon", "theta", "phi", "rho", "sigma", "Delta")}
)
_SIZES = re.compile(r"m?(left|right)|middle|[bB]igg?[lrm]?")
_FONTS = re.compile(
    r"math(rm|it|bf|sf|tt|normal|op|bin|ord|open|close)|text(rm|it|bf|sf|tt|normal|up)?|operatorname"
    r"|mbox|underline|fbox|boldsymbol|bm|boxed|ensuremath|unit|si|num"
)
_MARKS = {"$": "", "~": " ", "&": " , "}
_ENVIRONMENT = re.compile(
    r"\{(?:[dr]?cases|align(?:ed)?|equation|gather(?:ed)?|split|matrix|array)\*?\}(?:\{[lcr|]+\})?"
)
_FRACTIONS = ("frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac")
_COMMAND = re.compile(r"\\([a-zA-Z]+|.?)")
_DEGREES = re.compile(r"\^ ?(?:\{ ?(?:\\circ|°|o) ?\}|\\circ(?![a-zA-Z])|°)")
_PRIMES = re.compile(r"\^\{((?:\\prime ?)+|\\doubleprime)\}")
_EMPTY_OR_COMMA = re.compile(r"\{(,?)\}")


def from_latex(source: TracedText) -> TracedText:
    """Text with no backslash or dollar sign is not LaTeX, and its braces are ordinary brackets."""
    if "\\" not in source.text and "$" not in source.text and "{,}" not in source.text:
        return source
    rewriter = _Rewriter(source.text)
    try:
        rewriter.run()
    except NotationError as error:
        raise source.locate(error) from None
    return TracedText(
        "".join(rewriter.written), [source.origins[place] for place in rewriter.places]
    )


class _Rewriter:
    def __init__(self, text: str) -> None:
        self.text = text
        self.at = 0
        self.depth = 0
        self.written: list[str] = []
        self.places: list[int] = []

    def run(self) -> None:
        while self.at < len(self.text):
            self._step()

    def _write(self, piece: str, place: int) -> None:
        for character in piece:
            if character != " " or self.written[-1:] != [" "]:
                self.written.append(character)
                self.places.append(min(place, len(self.text) - 1))

    def _step(self) -> None:
        start, character = self.at, self.text[self.at]
        self.depth += 1
        if self.depth > _DEEPEST:
            raise NotationError("This is nested too deeply.", start)
        if character == "\\":
            self._command()
        elif match := _DEGREES.match(self.text, start):
            self._take(match, "°")
        elif match := _PRIMES.match(self.text, start):
            self._take(match, '"' if "double" in match[1] else "'" * match[1].count("prime"))
        elif match := _EMPTY_OR_COMMA.match(self.text, start):
            self._take(match, match[1])
        elif character == "{":
            self._bare_group()
        elif character == "}":
            raise NotationError('This "}" closes nothing. Remove it, or add its "{".', start)
        elif character == "_":
            self._subscript()
        else:
            self.at += 1
            aligns = character == "&" and self.text[self.at :].lstrip().startswith("=")
            self._write("" if aligns else _MARKS.get(character, character), start)
        self.depth -= 1

    def _take(self, match: re.Match[str], piece: str) -> None:
        self._write(piece, self.at)
        self.at = match.end()

    def _bare_group(self) -> None:
        first = len(self.written)
        self._grouped_argument()
        inside = "".join(self.written[first + 1 : -1])
        is_power = first > 0 and self.written[first - 1] == "^"
        # Editors put braces round single symbols, which must not read as brackets.
        if not is_power and re.fullmatch(r" ?[^\W\d_](_\{\w+\})? ?", inside):
            for index in (-1, first):
                del self.written[index], self.places[index]

    def _subscript(self) -> None:
        start = self.at
        self.at += 1
        self._write("_", start)
        if self.text.startswith(("{", "\\"), self.at):
            self._write("{", start)
            first = len(self.written)
            self._argument()
            inside = "".join(self.written[first:])
            del self.written[first:], self.places[first:]
            self._write(re.sub(f"[ {OPEN}{CLOSE}]", "", inside) + "}", start)

    def _command(self) -> None:
        match = _COMMAND.match(self.text, self.at)
        assert match is not None
        start, name = self.at, match[1]
        self.at = match.end()
        if name.isalpha() and self.text.startswith(" ", self.at):
            self.at += 1
        if name in _COMMANDS:
            self._write(_COMMANDS[name], start)
        elif name in FUNCTION_SPELLINGS and name != "sqrt":
            # The space keeps `a\tan` from reading as `atan`.
            self._write(f" {name}" if self.written[-1:] == ["a"] else name, start)
            if self.text.startswith("{", self.at):
                self._grouped_argument()
        elif _SIZES.fullmatch(name):
            self.at += self.text.startswith(".", self.at)
        elif _FONTS.fullmatch(name):
            self._argument()
        elif name in _FRACTIONS:
            self._write(OPEN, start)
            self._grouped_argument()
            self._write("/", start)
            self._grouped_argument()
            self._write(CLOSE, self.at - 1)
        elif name == "sqrt":
            self._root(start)
        elif name in ("SI", "qty"):
            self._argument()
            self._write(" ", self.at)
            self._argument()
        elif name in ("begin", "end") and (environment := _ENVIRONMENT.match(self.text, self.at)):
            self._take(environment, " ")
        elif name == "placeholder":
            raise NotationError("A box in the formula is still empty. Fill it in.", start)
        else:
            raise NotationError(
                f"The LaTeX command {quoted(match[0])} is not read here. "
                "Use plain text, such as P*L^3/(3*E*I).",
                start,
            )

    def _root(self, start: int) -> None:
        degree = re.compile(r"\[ ?([0-9]{1,2}) ?\]").match(self.text, self.at)
        if degree is None:
            self._write("√", start)
            self._grouped_argument()
            return
        self.at = degree.end()
        self._write("∛" if degree[1] == "3" else OPEN, start)
        self._grouped_argument()
        if degree[1] != "3":
            self._write(f"^{OPEN}1/{degree[1]}{CLOSE}{CLOSE}", start)

    def _grouped_argument(self) -> None:
        self._write(OPEN, self.at)
        self._argument()
        self._write(CLOSE, self.at - 1)

    def _argument(self) -> None:
        """A braced group, or else one character or command, as in `\\frac12`."""
        self.at += self.text.startswith(" ", self.at)
        start = self.at
        if start >= len(self.text):
            raise NotationError("A LaTeX command lacks its argument. Add it in braces.", start)
        if self.text[start] != "{":
            self._step()
            return
        self.at += 1
        while not self.text.startswith("}", self.at):
            if self.at >= len(self.text):
                raise NotationError('This "{" is never closed. Add a "}".', start)
            self._step()
        self.at += 1
