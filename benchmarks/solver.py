"""The solver beside SymPy's Beam and PyCBA: python -m benchmarks.solver

The beam is continuous over equal spans, with a uniform load throughout and a point load in the
middle of each span. Each solver starts from a description of it, finds the reactions, and gives
the deflection under the first point load. Every run has numbers or symbols of its own, so that
no cache answers for it. A figure is the median of processor times.
"""

import math
import multiprocessing
import statistics
import time
from itertools import count

import click
import pycba
from sympy import Integer, Symbol
from sympy.physics.continuum_mechanics.beam import Beam

from grader.mechanics.model.structure import (
    Distributed,
    Force,
    Member,
    RigidityStep,
    Structure,
    Support,
)
from grader.mechanics.solver.solver import analyse
from grader.template_loader import read_template

SPANS = (1, 3, 10, 100)
GROWTH = (30, 100, 300, 1000)
_RUNS = count(1)


def numbers():
    run = next(_RUNS)
    return [Integer(n) for n in (4 + run % 7, 20_000 + run, 5000 + run, 30_000_000 + run)]


def symbols():
    run = next(_RUNS)
    return [Symbol(f"{name}{run}", positive=True) for name in ("L", "P", "w", "EI")]


def ours(spans, L, P, w, EI):
    length, start = spans * L, Integer(0)
    supports = tuple(Support("roller", k * L) for k in range(spans + 1))
    loads = (
        Distributed(start, length, -w),
        *(Force((2 * k + 1) * L / 2, -P) for k in range(spans)),
    )
    member = Member("", length, (RigidityStep(length, EI),), supports, loads)
    solved = analyse(Structure((member,))).members[0]
    return [reaction.force for reaction in solved.reactions], solved.deflection.at(L / 2)


def sympy_beam(spans, L, P, w, EI):
    beam = Beam(spans * L, EI, 1)
    unknowns = [Symbol(f"R{k}") for k in range(spans + 1)]
    for k, reaction in enumerate(unknowns):
        beam.apply_load(reaction, k * L, -1)
    for k in range(spans):
        beam.apply_load(-P, (2 * k + 1) * L / 2, -1)
    beam.apply_load(-w, 0, 0, end=spans * L)
    beam.bc_deflection = [(k * L, 0) for k in range(spans + 1)]
    beam.solve_for_reaction_loads(*unknowns)
    return list(beam.reaction_loads.values()), beam.deflection().subs(beam.variable, L / 2)


def pycba_beam(spans, *values):
    L, P, w, EI = map(float, values)
    loads = [row for k in range(1, spans + 1) for row in ([k, 1, w], [k, 2, P, L / 2])]
    analysis = pycba.BeamAnalysis([L] * spans, EI, [-1, 0] * (spans + 1), loads)
    analysis.analyze()
    return list(analysis.beam_results.R), analysis.at(L / 2)["D"]


def source_for(spans):
    supports = "".join(f"\n    - {{type: roller, at: {k}*L}}" for k in range(spans + 1))
    loads = "".join(f"\n    - {{type: force, at: {k}.5*L, down: P}}" for k in range(spans))
    return f"""
parameters:
  L: {{min: 4, max: 10, step: 0.5, unit: m}}
  P: {{min: 20, max: 90, step: 0.1, unit: kN}}
  w: {{min: 5, max: 30, step: 0.1, unit: kN/m}}
  EI: {{min: 30, max: 90, step: 0.1, unit: MN*m^2}}
beam:
  length: {spans}*L
  EI: EI
  supports:{supports}
  loads:
    - {{type: distributed, down: w}}{loads}
questions:
  reaction: {{ask: reaction(0), unit: kN}}
  sag: {{ask: deflection(L/2), unit: mm}}
"""


def median_seconds(work, make_arguments=tuple, budget=1.5):
    times = []
    while not times or (sum(times) < budget and len(times) < 300):
        arguments = make_arguments()
        started = time.process_time()
        work(*arguments)
        times.append(time.process_time() - started)
    return statistics.median(times)


def _time_beam(spans, make_values):
    sympy_beam(1, *make_values())
    return median_seconds(lambda *values: sympy_beam(spans, *values), make_values)


def beam_seconds(spans, make_values, limit):
    """The time, and whether Beam was stopped at the limit."""
    with multiprocessing.Pool(1) as pool:
        try:
            return pool.apply_async(_time_beam, (spans, make_values)).get(limit + 2), False
        except multiprocessing.TimeoutError:
            return limit, True


def check_agreement():
    values = numbers()
    expected = float(ours(3, *values)[1])
    for peer in (sympy_beam, pycba_beam):
        if not math.isclose(float(peer(3, *values)[1]), expected, rel_tol=1e-2):
            raise SystemExit(f"{peer.__name__} solved a different beam")


def milliseconds(seconds):
    return f"{float(f'{seconds * 1000:.3g}'):,g} ms"


def rows_for(spans, limit):
    template = read_template(source_for(spans), "benchmark")
    numeric, symbolic = (beam_seconds(spans, make, limit) for make in (numbers, symbols))
    in_floats = median_seconds(lambda *values: pycba_beam(spans, *values), numbers)
    tasks = [
        ("numeric solve", median_seconds(lambda *v: ours(spans, *v), numbers), numeric),
        (
            "`variant(seed).answers`",
            median_seconds(lambda: template.variant(next(_RUNS)).answers),
            numeric,
        ),
        ("symbolic solve", median_seconds(lambda *v: ours(spans, *v), symbols), symbolic),
    ]
    for name, seconds, (peer, stopped) in tasks:
        over = "over " if stopped else ""
        floats = "" if name == "symbolic solve" else milliseconds(in_floats)
        cells = [spans, name, milliseconds(seconds), over + milliseconds(peer)]
        yield [*cells, f"{over}{peer / seconds:,.0f}×", floats]


def growth_row(spans):
    source = source_for(spans)
    template = read_template(source, "benchmark")
    reading = median_seconds(lambda: read_template(source, "benchmark"))
    answering = median_seconds(lambda: template.variant(next(_RUNS)).answers)
    return [spans, f"{len(source) / 1000:.0f} kB", milliseconds(reading), milliseconds(answering)]


def print_table(heads, rows):
    for row in (heads, ["---"] * len(heads)):
        print("| " + " | ".join(row) + " |")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()


@click.command()
@click.option("--limit", default=60, show_default=True, help="Seconds before Beam is stopped.")
def main(limit):
    check_agreement()
    print_table(
        ["Spans", "Task", "beam-grader", "SymPy `Beam`", "Ratio", "PyCBA (floats)"],
        (row for spans in SPANS for row in rows_for(spans, limit)),
    )
    print_table(["Spans", "Template", "Reading it", "A variant's answers"], map(growth_row, GROWTH))


if __name__ == "__main__":
    main()
