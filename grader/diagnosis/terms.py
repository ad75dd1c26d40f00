"""Slips in one term of a Macaulay equation, and in integrating the terms."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import assert_never

from grader.diagnosis.conditions import first_support, last_support
from grader.diagnosis.rework import Error, Rework, difference
from grader.diagnosis.slip import MOVEMENTS, Rank, Setting, Slip
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.algebra import polynomial_in_x
from grader.mechanics.exact.scalars import ZERO, Scalar, exact
from grader.mechanics.model.determinacy import redundants
from grader.mechanics.model.structure import Couple, Distributed, Force, Load, Thermal, X
from grader.mechanics.solver.analysis import Analysis


@dataclass(frozen=True)
class _Term:
    """`size * <x - at>^power`."""

    size: Scalar
    at: Scalar
    power: int

    def times(self, factor: Scalar) -> "_Term":
        return replace(self, size=self.size * factor)

    def raised(self, by: int, unit: Scalar) -> "_Term":
        return _Term(self.size / unit**by, self.at, max(self.power + by, 0))

    def integrated(self) -> "_Term":
        return _Term(self.size / (self.power + 1), self.at, self.power + 1)


_Pick = Callable[[Analysis], list[_Term]]
_Change = Callable[[_Term], _Term]


def term_slips(setting: Setting) -> Iterator[Slip]:
    """Where the equation has no brackets, a wrong term is known only by its other name."""
    if not setting.is_one_beam:
        return
    has_brackets = bool(_bracket_terms(setting.analysis))
    for slip in _wrong_terms(setting):
        if has_brackets:
            yield slip
        elif slip.also:
            yield replace(slip, mistake=slip.also[0], also=())


def _wrong_terms(setting: Setting) -> Iterator[Slip]:
    unit = exact(setting.unit_length)

    def miswritten(
        pick: _Pick, change: _Change, rank: Rank = Rank.USUAL, also: tuple[str, ...] = ()
    ) -> Slip:
        solver = setting.after(partial(_miswritten, pick, change))
        return Slip("bracket-term", solver, rank=rank, also=also)

    for number, load in enumerate(setting.beam.loads):
        pick = partial(_of_load, number)
        if not pick(setting.analysis):
            continue
        yield miswritten(pick, lambda term: term.times(-1))
        yield miswritten(pick, lambda term: term.times(0), Rank.RARE, ("load-left-out",))
        if load.positions[0] != 0:
            yield miswritten(pick, lambda term: replace(term, at=ZERO), Rank.RARE)
        if isinstance(load, Couple):
            yield miswritten(pick, lambda term: term.raised(1, unit), also=("lever-arm",))
        elif isinstance(load, Force):
            yield miswritten(pick, lambda term: term.raised(-1, unit), Rank.RARE, ("lever-arm",))
        elif isinstance(load, Distributed) and load.up.has(X):
            for factor, rank in ((2, Rank.USUAL), (3, Rank.RARE), (6, Rank.RARE)):
                yield miswritten(pick, partial(_ramp_times, factor), rank, ("centroid",))
        else:
            yield miswritten(pick, lambda term: term.times(2), also=("lever-arm",))
            yield miswritten(pick, lambda term: term.times(2).raised(-1, unit))
            yield miswritten(pick, lambda term: term.raised(-1, unit), Rank.RARE)
        if isinstance(load, Distributed) and exact(load.end - setting.beam.length):
            yield miswritten(partial(_stopping, number), lambda term: term.times(-1))
    for number in range(len(setting.beam.supports)):
        pick = partial(_of_support, number)
        if any(term.at for term in pick(setting.analysis)):
            yield miswritten(pick, lambda term: term.times(0), Rank.RARE)
            yield miswritten(pick, lambda term: replace(term, at=ZERO), Rank.RARE)
        if any(not term.power for term in pick(setting.analysis)):
            yield miswritten(partial(_fixing, number), lambda term: term.times(-1))
            yield miswritten(partial(_fixing, number), lambda term: term.times(0), Rank.RARE)


def integrating_slips(setting: Setting) -> Iterator[Slip]:
    if not setting.is_one_beam or len(setting.beam.steps) > 1:
        return
    unit = exact(setting.unit_length)

    def undivided(term: _Term) -> _Term:
        return replace(term, power=term.power + 1)

    def unraised(term: _Term) -> _Term:
        return term.integrated().raised(-1, unit)

    picks: list[tuple[_Pick, Rank]] = [(_every_term, Rank.USUAL)]
    if _bracket_terms(setting.analysis):
        picks.append((_bracket_terms, Rank.USUAL))
    picks += [(partial(_of_load, n), Rank.RARE) for n in range(len(setting.beam.loads))]
    rightly = _Term.integrated
    ways = [(rightly, undivided), (undivided, undivided), (rightly, unraised), (undivided, rightly)]
    for pick, rank in picks:
        for first, second in ways if rank == Rank.USUAL else ways[:1]:
            solver = setting.after(partial(_misintegrated, pick, first, second))
            yield Slip("integration", solver, rank=rank, topics=MOVEMENTS)


def _ramp_times(factor: int, term: _Term) -> _Term:
    return term.times(factor) if term.power > 2 else term


def _terms_of(load: Load) -> list[_Term]:
    """In the bending moment."""
    match load:
        case Force():
            return [_Term(exact(load.up), exact(load.at), 1)]
        case Couple():
            return [_Term(-exact(load.counterclockwise), exact(load.at), 0)]
        case Distributed():
            intensity = polynomial_in_x(load.up)
            return [
                _Term(size * sign, at, power).integrated().integrated()
                for at, sign in ((exact(load.start), 1), (exact(load.end), -1))
                for power, size in enumerate(polynomials.shifted(intensity, at))
            ]
        case Thermal():
            return []
    assert_never(load)


def _written(terms: Iterable[_Term], right: Analysis) -> list[_Term]:
    """Nobody writes a term that starts at the far end."""
    end = right.members[0].moment.stations[-1]
    return [term for term in terms if term.size and term.at - end]


def _of_load(number: int, right: Analysis) -> list[_Term]:
    return _written(_terms_of(right.structure.members[0].loads[number]), right)


def _stopping(number: int, right: Analysis) -> list[_Term]:
    end = exact(right.structure.members[0].loads[number].positions[-1])
    return [term for term in _of_load(number, right) if not term.at - end]


def _of_support(number: int, right: Analysis) -> list[_Term]:
    at = exact(right.structure.members[0].supports[number].at)
    reaction = right.members[0].reactions[number]
    terms = _Term(reaction.exact_force, at, 1), _Term(-reaction.exact_moment, at, 0)
    return _written(terms, right)


def _fixing(number: int, right: Analysis) -> list[_Term]:
    return [term for term in _of_support(number, right) if not term.power]


def _every_term(right: Analysis) -> list[_Term]:
    beam = right.structure.members[0]
    terms = [term for n in range(len(beam.loads)) for term in _of_load(n, right)]
    return terms + [term for n in range(len(beam.supports)) for term in _of_support(n, right)]


def _bracket_terms(right: Analysis) -> list[_Term]:
    return [term for term in _every_term(right) if term.at]


def _miswritten(pick: _Pick, change: _Change, right: Analysis) -> Analysis:
    terms = pick(right)
    return _exchanged(right, "moment", terms, map(change, terms))


def _misintegrated(pick: _Pick, first: _Change, second: _Change, right: Analysis) -> Analysis:
    flexibility = right.members[0].flexibility.polynomials[0][0]
    terms = [term.times(flexibility) for term in pick(right)]
    for quantity, step in (("slope", first), ("deflection", second)):
        rightly, terms = [term.integrated() for term in terms], [step(term) for term in terms]
        if step is not _Term.integrated:
            right = _exchanged(right, quantity, rightly, terms)
    return right


def _exchanged(
    right: Analysis, quantity: str, old: Iterable[_Term], new: Iterable[_Term]
) -> Analysis:
    """The constants, and any redundant reactions, are found from the faulty equation."""
    curve = right.members[0].moment
    pieces: list[list[Scalar]] = [[] for _ in curve.polynomials]
    for term in (*new, *(each.times(-1) for each in old)):
        power = [ZERO] * term.power + [term.size]
        for piece in range(curve.locate(term.at)[0], len(pieces)):
            here = polynomials.shifted(power, curve.stations[piece] - term.at)
            pieces[piece] = polynomials.added(pieces[piece], here)
    is_redundant = redundants(right.structure) > 0
    rework = Rework(right, reactions_vary=is_redundant, errors={0: Error(quantity, pieces)})
    balance = rework.equilibrium() if is_redundant else []
    return rework.analysis(rework.solved([*balance, *(c.equation for c in rework.conditions)]))


def _brackets_omitted_at_support(right: Analysis) -> Analysis:
    """The first constant comes from the first stretch's equation, used at the far support."""
    deflection = right.members[0].deflection
    far = exact(last_support(right))
    return _tilted(right, -polynomials.evaluated(deflection.polynomials[0], far) / far)


def _constant_reversed(right: Analysis) -> Analysis:
    return _tilted(right, -2 * right.members[0].slope.sides(ZERO)[0])


def _tilted(right: Analysis, turn: Scalar) -> Analysis:
    rework = Rework(right)
    return rework.analysis(rework.solved([difference(rework.first_constants[0], turn)]))


def constant_slips(setting: Setting) -> Iterator[Slip]:
    def slip(change: Callable[[Analysis], Analysis], also: str) -> Slip:
        solver = setting.after(change)
        return Slip(
            "boundary-condition", solver, distorts_curve=True, topics=MOVEMENTS, also=(also,)
        )

    if not (setting.is_on_two_props or setting.is_cantilever):
        return
    yield slip(_constant_reversed, "integration")
    starts_on_support = first_support(setting.analysis) == 0
    if setting.is_on_two_props and starts_on_support and _bracket_terms(setting.analysis):
        yield slip(_brackets_omitted_at_support, "bracket-term")
