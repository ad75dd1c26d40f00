"""Slips in a beam that the table does cover: the wrong entry, or the right one misused."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from sympy import Add, Expr, Rational, S

from grader.diagnosis.shortcuts import CANTILEVER, SIMPLE, TABLE, TABULATED, FromTable, case_of
from grader.diagnosis.slip import Rank, Setting, Slip
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.model.support_kinds import walls_and_props

OTHER_ENTRY = (
    "Check the entry that you took from the table: its load, its quantity, its point, and which "
    "length goes in it."
)
_MOST_LOADS = 3
_AGREEMENT = 1e-4
_LENGTHS_IN_MOMENT = {"couple": 0, "force": 1, "uniform": 2, "triangle": 2}
# What moment-area gives with the area or the centroid of another shape.
_OTHER_SHAPES = {
    (CANTILEVER, "force", "slope"): "1",
    (CANTILEVER, "force", "deflection"): "1/6 1/4 2/3",
    (CANTILEVER, "uniform", "slope"): "1/4 1/3",
    (CANTILEVER, "uniform", "deflection"): "1/9 1/12 1/24 3/16 1/6 1/4",
    (CANTILEVER, "couple", "deflection"): "1 1/3 2/3",
    (SIMPLE, "force", "deflection"): "1/96 1/64",
    (SIMPLE, "uniform", "slope"): "1/32 1/48",
    (SIMPLE, "uniform", "deflection"): "1/128 1/96 1/72",
}


def table_slips(setting: Setting) -> Iterator[Slip]:
    beam = setting.beam
    if not setting.is_one_beam or len(beam.steps) > 1 or len(beam.loads) > _MOST_LOADS:
        return
    held = walls_and_props(beam.supports)
    kinds = [case_of(load, beam)[0] for load in beam.loads]
    for case, (supports, rows) in enumerate(TABLE):
        if supports != held or not kinds or not set(kinds) <= rows.keys():
            continue
        for quantity in TABULATED:
            sizes = [rows[kind].get(quantity) for kind in kinds]
            if None not in sizes:
                yield from _misused(setting, case, quantity, kinds)


def _misused(setting: Setting, case: int, quantity: str, kinds: list[str]) -> Iterator[Slip]:
    held, rows = TABLE[case]
    sizes = [rows[kind][quantity] for kind in kinds]
    topics = frozenset({quantity, f"reaction_{quantity}"})

    def slip(
        taken: list[Expr], mistake: str = "wrong-standard-case", rank: Rank = Rank.USUAL
    ) -> Slip:
        reader = partial(_OtherEntry, quantity=quantity, true=tuple(sizes), taken=tuple(taken))
        message = OTHER_ENTRY if mistake == "wrong-standard-case" else ""
        return Slip(mistake, setting.right, reader, rank, message, topics=topics)

    powers = [_LENGTHS_IN_MOMENT[kind] + TABULATED.index(quantity) for kind in kinds]
    if held != CANTILEVER:
        yield slip([size / 2**power for size, power in zip(sizes, powers, strict=True)])
    for number, kind in enumerate(kinds):
        before, after = sizes[:number], sizes[number + 1 :]
        near = [row.get(quantity) for s, of in TABLE if s == held for row in of.values()]
        near += [rows[kind].get(column) for column in TABULATED]
        if len(kinds) > 1:
            near += [of.get(kind, {}).get(quantity) for _, of in TABLE]
            per_length = setting.unit_length / setting.beam.length
            for factor in (per_length, 1 / per_length):
                yield slip([*before, sizes[number] * factor, *after], "wrong-power")
        for size in dict.fromkeys(near):
            if size is not None and size != sizes[number]:
                is_familiar = size.is_Rational and size.q <= 384
                yield slip([*before, size, *after], rank=Rank.USUAL if is_familiar else Rank.RARE)
        for text in _OTHER_SHAPES.get((held, kind, quantity), "").split():
            yield slip([*before, Rational(text), *after], "centroid")


@dataclass(frozen=True)
class _OtherEntry(FromTable):
    quantity: str = ""
    true: tuple[Expr, ...] = ()
    taken: tuple[Expr, ...] = ()
    """A coefficient for each load."""

    def _looked_up(self, quantity: str, right: Expr) -> Expr:
        if quantity != self.quantity or right == 0:
            return right
        beam = self.analysis.structure.members[0]
        scale = S.One
        if quantity != "moment":
            scale = beam.length ** TABULATED.index(quantity) / beam.steps[0].EI
        loads = [case_of(load, beam)[1] * scale for load in beam.loads]
        true, taken = (
            Add(*(size * load for size, load in zip(sizes, loads, strict=True)))
            for sizes in (self.true, self.taken)
        )
        # Unless the table's own entry gives this result, nobody would look it up.
        ratio = approximate(true / right, self.analysis.region.typical)
        if not abs(abs(ratio) - 1) < _AGREEMENT:
            return right
        return taken if ratio > 0 else -taken
