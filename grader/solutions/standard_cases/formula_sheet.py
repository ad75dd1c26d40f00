"""The formula sheet: the table's cases, numbered, each with its figure and its formulas.

The formulas come from the same table as a solution's, so the two cannot disagree.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from sympy import Expr, Rational, S

from grader.figures.labeller import Labeller
from grader.figures.structures import draw_structure
from grader.mechanics.model import structure as given
from grader.mechanics.model.structure import Member, Structure, X, symbol
from grader.notation.tree import Comparison, Name, Node
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import CASE_SIGNS, equation, sentence
from grader.solutions.sheet.maths import letter
from grader.solutions.standard_cases import table
from grader.solutions.standard_cases.table import A, Case, L, Special
from grader.solutions.steps.figures import in_numbers

_EI = letter("EI")
_LOAD_LETTERS = {"force": "P", "couple": "M0"}
_WARMER = maths.total([letter("T", 1), maths.negated(letter("T", 2))])
_HOGS = equation(
    letter("κ", "T"), maths.over(maths.product(letter("α"), _WARMER), letter("d")), note="hogging"
)


@dataclass(frozen=True)
class SheetCase:
    is_span: bool
    case: Case
    load_at: Special
    """None for any position."""
    load: str

    @property
    def number(self) -> int:
        return CASES.index(self) + 1

    @property
    def has_b(self) -> bool:
        return self.is_span and self.case.kind == "force" and self.load_at is None

    @property
    def is_wide(self) -> bool:
        """Whether its formulas are too long for one column of the sheet."""
        is_spread = self.case.kind in ("rising", "falling")
        return self.is_span and is_spread and (self.load_at is None or self.case.degree > 1)

    @property
    def title(self) -> str:
        return f"{'Simple span' if self.is_span else 'Cantilever'}: {self.load}"


def _on_either(is_span: bool) -> list[SheetCase]:
    shapes = {
        Case("rising", 0): "uniform load",
        Case("falling"): "falling triangular load",
        Case("rising", 1): "rising triangular load",
        Case("rising", 2): "parabolic load",
        Case("heating"): "thermal curvature",
    }
    return [
        SheetCase(
            is_span, case, "end" if is_whole else None, words + " over a part" * (not is_whole)
        )
        for case, words in shapes.items()
        for is_whole in (True, False)
    ]


CASES = (
    SheetCase(False, Case("force"), "end", "force at the tip"),
    SheetCase(False, Case("force"), None, "force anywhere"),
    SheetCase(False, Case("couple"), "end", "couple at the tip"),
    SheetCase(False, Case("couple"), None, "couple anywhere"),
    *_on_either(is_span=False),
    SheetCase(True, Case("force"), "middle", "force at midspan"),
    SheetCase(True, Case("force"), None, "force anywhere"),
    SheetCase(True, Case("couple"), "start", "couple at the left end"),
    SheetCase(True, Case("couple"), "end", "couple at the right end"),
    SheetCase(True, Case("couple"), None, "couple anywhere"),
    *_on_either(is_span=True),
)
"""Students cite these by number, so a new case goes at the end."""


def sheet_case(is_span: bool, case: Case, load_at: Special) -> SheetCase | None:
    """The narrowest that covers a load; None for a power of the distance above the second."""
    fitting = (c for c in CASES if (c.is_span, c.case) == (is_span, case))
    return next((each for each in fitting if each.load_at in (load_at, None)), None)


@cache
def case_html(entry: SheetCase) -> str:
    figure = _figure(entry)
    lines = [_line(entry, *reading) for reading in _readings(entry)]
    if entry.case.kind == "heating":
        lines.insert(0, _HOGS)
    if entry.has_b:
        lines.insert(0, equation(Name("L"), maths.total([Name("a"), Name("b")])))
    if entry.load_at in ("start", "end"):
        lines += _curves(entry, beyond=entry.load_at == "start")
    else:
        a = Name("a") if entry.load_at is None else maths.over(Name("L"), maths.whole(2))
        for beyond, sign in ((False, "<="), (True, ">=")):
            lines.append(sentence(f"For {maths.inline(Comparison((sign,), (Name('s'), a)))}:"))
            lines += _curves(entry, beyond)
    return (
        f'<div class="solution-case{" solution-wide" * entry.is_wide}">'
        f"<h4>Case {entry.number}. {entry.title}</h4>"
        f'<div class="solution-figure">{figure}</div>{"".join(lines)}</div>'
    )


def _readings(entry: SheetCase) -> list[tuple[str, str, Special]]:
    """The values that tables single out: a letter, a point's name, and where that is."""
    if not entry.is_span:
        return [("δ", "B", "end"), ("θ", "B", "end")]
    ends: list[tuple[str, str, Special]] = [("θ", "A", "start"), ("θ", "B", "end")]
    return [("δ", "C", "load") if entry.load_at is None else ("δ", "mid", "middle"), *ends]


def _formula(entry: SheetCase, is_slope: bool, beyond: bool, read_at: Special) -> Node:
    kind = entry.case.kind
    size: Node = Name(_LOAD_LETTERS.get(kind, "w"))
    if kind == "heating":
        size = maths.product(_EI, letter("κ", "T"))
    formula = table.formula(entry.case, entry.is_span, is_slope, beyond, entry.load_at, read_at)
    return maths.renamed(formula, {"W": size})


def _line(entry: SheetCase, head: str, point: str, read_at: Special) -> str:
    beyond = entry.load_at == "start" or (read_at == "end" and entry.load_at != "end")
    name = maths.product(_EI, letter(head, point))
    return equation(name, _formula(entry, head == "θ", beyond, read_at))


def _curves(entry: SheetCase, beyond: bool) -> list[str]:
    return [
        equation(
            maths.product(_EI, maths.of(letter(head), Name("s"))),
            _formula(entry, head == "θ", beyond, None),
        )
        for head in "δθ"
    ]


def _load(case: Case, at: Expr) -> given.Load:
    size = symbol(_LOAD_LETTERS.get(case.kind, "w"))
    if case.kind == "force":
        return given.Force(at, -size)
    if case.kind == "couple":
        return given.Couple(at, -size)
    if case.kind == "heating":
        top, bottom, alpha, depth = map(symbol, ("T_1", "T_2", "alpha", "d"))
        return given.Thermal(S.Zero, at, top=top, bottom=bottom, alpha=alpha, depth=depth)
    shape = 1 - X / at if case.kind == "falling" else (X / at) ** case.degree
    return given.Distributed(S.Zero, at, -size * shape)


def _figure(entry: SheetCase) -> str:
    at = {"start": S.Zero, "middle": L / 2, "end": L}.get(entry.load_at or "", A)
    length = A + table.B if entry.has_b else L
    supports = (given.Support("pin", S.Zero), given.Support("roller", length))
    member = Member(
        "",
        length,
        (given.RigidityStep(length, symbol("EI")),),
        supports if entry.is_span else (given.Support("fixed", S.Zero),),
        (_load(entry.case, at),),
        points={"A": S.Zero, "B": length} | ({"C": A} if entry.load_at is None else {}),
    )
    structure = Structure((member,))
    sizes = {A: Rational(3, 5), table.B: Rational(2, 5), symbol("T_1"): 2}
    sample = in_numbers(structure, {name: float(size) for name, size in sizes.items()})
    return draw_structure(structure, sample, Labeller(), title=entry.title, rigidity=False).svg


_AREAS = (
    ("Rectangle", (1, 1), (1, 2)),
    ("Triangle", (1, 2), (1, 3)),
    ("Parabolic spandrel", (1, 3), (1, 4)),
    ("Cubic spandrel", (1, 4), (1, 5)),
    ("Parabolic segment", (2, 3), (1, 2)),
)


def _areas_html() -> str:
    def cell(share: tuple[int, int], *letters: str) -> str:
        above = maths.product(maths.whole(share[0]), *map(Name, letters))
        return f"<td>{maths.wrapping([maths.over(above, maths.whole(share[1]))])}</td>"

    rows = "".join(
        f'<tr><th scope="row">{name}</th>{cell(area, "b", "h")}{cell(centroid, "b")}</tr>'
        for name, area, centroid in _AREAS
    )
    base, height = (maths.inline(Name(name)) for name in "bh")
    return (
        sentence(
            f"Each shape has the base {base} and the greatest height {height}. A spandrel rises "
            "from nothing, where it is level; a segment is highest in the middle."
        )
        + '<div class="solution-table" tabindex="0"><table><thead><tr><th scope="col">Shape</th>'
        '<th scope="col">Area</th><th scope="col">Centroid, from the tall end</th></tr></thead>'
        f"<tbody>{rows}</tbody></table></div>"
    )


def _cases_html(entries: list[SheetCase]) -> str:
    return f'<div class="solution-cases">{"".join(map(case_html, entries))}</div>'


@cache
def formula_sheet() -> str:
    """The whole sheet, as HTML whose headings start at the third level."""
    cantilevers, spans = ([c for c in CASES if c.is_span == is_span] for is_span in (False, True))
    return (
        f'<div class="solution">{sentence(CASE_SIGNS)}'
        f"<h3>Cantilevers</h3>{_cases_html(cantilevers)}"
        f"<h3>Simple spans</h3>{_cases_html(spans)}"
        f"<h3>Areas and centroids</h3>{_areas_html()}</div>"
    )
