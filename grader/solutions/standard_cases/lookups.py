"""Looks up the movement of a cantilever or a simple span, as a sum of the table's cases."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import assert_never

from grader.mechanics.exact import polynomials
from grader.mechanics.exact.scalars import ONE, Scalar
from grader.notation.dimensions import FORCE, INTENSITY, LENGTH, MOMENT, PURE, Dimension
from grader.notation.tree import Name, Node, names_in
from grader.solutions.algebra import same
from grader.solutions.model.loads import Action, ModelLoad, Spot, Spread
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import listed
from grader.solutions.standard_cases import table
from grader.solutions.standard_cases.formula_sheet import SheetCase, case_html, sheet_case
from grader.solutions.standard_cases.table import Case, Special
from grader.solutions.steps.imposed_movements import KAPPA
from grader.solutions.steps.sums import Shares
from grader.solutions.steps.working import Working

_LOAD_LETTERS = {"force": ("P", "F", "W", "Q"), "couple": ("M0", "M1", "M2", "C0")}
_LOAD_DIMENSIONS = {"force": FORCE, "couple": MOMENT, "heating": MOMENT}
_LENGTH_LETTERS = {"L": ("L", "ℓ"), "a": ("a", "c", "p"), "b": ("b", "d", "r"), "s": ("s", "z")}


@dataclass(frozen=True, eq=False)
class UniformPiece:
    """A stretch of one rigidity, taken as a cantilever held at `root` or else as a simple span."""

    start: Spot
    end: Spot
    root: Spot | None
    ratio: Scalar

    @property
    def length(self) -> Scalar:
        return self.end.at - self.start.at


@dataclass(frozen=True, eq=False)
class TableLoad:
    """One load as the table has it."""

    case: Case
    size: Scalar
    """Upward or counterclockwise."""
    origin: Spot
    """The end from which distances are measured."""
    spot: Spot
    """Where it acts, or how far it reaches."""
    cancels: bool = False
    """Whether it only takes away what another entry put where the real load is not."""


@dataclass(frozen=True, eq=False)
class Lookup:
    piece: UniformPiece
    entry: TableLoad
    formula: Node
    """With the sign for this load's direction."""
    letters: dict[str, Scalar]
    value: Scalar


def _entries(piece: UniformPiece, load: ModelLoad, rigidity: Scalar) -> Iterator[TableLoad]:
    origin = piece.root or piece.start
    if isinstance(load, Action):
        yield TableLoad(
            Case("couple" if load.axis == "turn" else "force"), load.size, origin, load.spot
        )
        return
    if not piece.root and load.end.is_at(piece.end):
        peaks_first = not polynomials.evaluated(load.intensity, load.end.at - load.start.at)
        if peaks_first or not load.start.is_at(piece.start):
            origin = piece.end
    near, far = (load.start, load.end) if origin is piece.start else (load.end, load.start)
    for reach, sign in ((far, 1), (near, -1)):
        if not reach.is_at(origin):
            for case, size in _shapes(load, origin, reach, rigidity):
                yield TableLoad(case, size * sign, origin, reach, cancels=sign < 0)


def _shapes(load: Spread, origin: Spot, reach: Spot, rigidity: Scalar) -> list[tuple[Case, Scalar]]:
    """The load carried on as far as the origin."""
    if load.axis == "turn":
        return [(Case("heating"), load.intensity[0] * rigidity)]
    outward = polynomials.shifted(load.intensity, origin.at - load.start.at)
    heights = [c * (reach.at - origin.at) ** n for n, c in enumerate(outward)]
    if len(heights) == 2 and heights[0] and not heights[0] + heights[1]:
        return [(Case("falling"), heights[0])]
    return [(Case("rising", degree), height) for degree, height in enumerate(heights) if height]


def _special(distance: Scalar, length: Scalar) -> Special:
    places: dict[Special, Scalar] = {"start": length * 0, "end": length, "middle": length / 2}
    return next((name for name, at in places.items() if same(distance, at)), None)


def look_up(
    work: Working, piece: UniformPiece, load: ModelLoad, spot: Spot, is_slope: bool, factor: int
) -> list[Lookup]:
    """`factor` times EI times the upward deflection or counterclockwise slope at a spot."""
    found = []
    for entry in _entries(piece, load, work.model.rigidity):
        facing = 1 if entry.origin is piece.start else -1
        a, s = ((each.at - entry.origin.at) * facing for each in (entry.spot, spot))
        sign = work.write.sign(entry.size)
        mirrored = facing ** (is_slope + (entry.case.kind == "couple"))
        formula = table.formula(
            entry.case,
            is_span=piece.root is None,
            is_slope=is_slope,
            beyond=(spot.place - entry.spot.place) * facing > 0,
            load_at=_special(a, piece.length),
            read_at="load" if same(a, s) else _special(s, piece.length),
            factor=factor * sign * mirrored,
        )
        letters = {"W": entry.size * sign, "L": piece.length, "a": a, "b": piece.length - a, "s": s}
        ratio = ONE if entry.case.kind == "heating" else piece.ratio
        if value := table.evaluated(formula, letters) * ratio:
            found.append(Lookup(piece, entry, formula, letters, value))
    return found


def _load_words(work: Working, entry: TableLoad, size: str) -> str:
    kind, degree = entry.case.kind, entry.case.degree
    way = work.direction(Action(entry.spot, "turn" if kind == "couple" else "across", entry.size))
    origin, spot = work.point(entry.origin), work.point(entry.spot)
    if kind in ("force", "couple"):
        return f"{way} {kind} {size} at {spot}"
    if kind == "heating":
        curl = "sagging" if work.write.sign(entry.size) > 0 else "hogging"
        words = f"{curl} thermal curvature from {origin} to {spot}, with {size}"
    elif kind == "falling":
        words = f"{way} triangular load, {size} at {origin} and zero at {spot}"
    elif kind == "rising" and degree:
        shape = {1: "triangular load", 2: "parabolic load"}.get(degree, f"load of degree {degree}")
        words = f"{way} {shape}, zero at {origin} and {size} at {spot}"
    elif kind == "rising":
        words = f"{way} uniform load {size} from {origin} to {spot}"
    else:
        assert_never(kind)
    return words + ", to cancel the part that is not really there" * entry.cancels


def _case_on_sheet(lookup: Lookup) -> SheetCase | None:
    load_at = _special(lookup.letters["a"], lookup.piece.length)
    return sheet_case(lookup.piece.root is None, lookup.entry.case, load_at)


def _halves(lookup: Lookup) -> list[str]:
    """What has been put into the sheet's formula already, without which it cannot be recognised."""
    case, half = _case_on_sheet(lookup), lookup.piece.length / 2
    halves = []
    if same(lookup.letters["a"], half) and not (case and case.load_at):
        reach = "at" if lookup.entry.case.kind in ("force", "couple") else "over"
        halves.append(f"the load {reach} half that length")
    sheet_reads_midspan = case and case.is_span and case.load_at
    if same(lookup.letters["s"], half) and not sheet_reads_midspan:
        halves.append("the point half way along")
    return halves


def _cited(work: Working, lookup: Lookup) -> str:
    case = _case_on_sheet(lookup)
    if case is None:
        return "This is not on the formula sheet, but integrating it"
    work.sheet.cite(case.number, partial(case_html, case))
    return f"Case {case.number} of the formula sheet"


def show_lookup(work: Working, lookup: Lookup, shares: Shares, per: Dimension = PURE) -> None:
    """`per` is the dimension of the unit load, if that is what acts."""
    if work.sheet.is_muted:
        shares.add(lookup.value)
        return
    write, entry, values = work.write, lookup.entry, lookup.letters
    kind, used = entry.case.kind, names_in(lookup.formula)
    dimensions = dict.fromkeys(values, LENGTH) | {"W": _LOAD_DIMENSIONS.get(kind, INTENSITY) / per}
    choices = {"W": _LOAD_LETTERS.get(kind, ("w", "q", "w0", "q0")), **_LENGTH_LETTERS}
    names: dict[str, Node] = {n: Name(write.free_letter(choices[n], values[n])) for n in used}
    if kind == "heating":
        names["W"] = work.with_rigidity(KAPPA)
    stated = {n: maths.inline(names[n], write.quantity(values[n], dimensions[n])) for n in used}
    piece = lookup.piece
    origin, spot = work.point(entry.origin), work.point(entry.spot)
    far = work.point(piece.end if entry.origin is piece.start else piece.start)
    meanings = {
        "L": "the length {}",
        "a": f"{{}} from {origin} to {spot}",
        "b": f"{{}} from {spot} to {far}",
        "s": f"the point at {{}} from {origin}",
    }
    lengths = [words.replace("{}", stated[n], 1) for n, words in meanings.items() if n in used]
    if "L" in used:
        lengths += _halves(lookup)
    words = _load_words(work, entry, stated["W"])
    source = _cited(work, lookup)
    work.sheet.say(f"{words[0].upper()}{words[1:]}. {source} gives, with {listed(lengths)}:")
    numbers = {n: write.number(values[n], dimensions[n]) for n in used}
    sides = [maths.renamed(lookup.formula, names), maths.filled(lookup.formula, numbers)]
    if kind != "heating":
        sides = [maths.scaled(write.number(piece.ratio, PURE), side) for side in sides]
    shares.add(lookup.value, *sides)
