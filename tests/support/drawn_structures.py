"""Structures built by hand that between them have every symbol a figure can hold."""

from sympy import Rational, S

from grader.mechanics.model.structure import (
    Couple,
    Distributed,
    Force,
    Member,
    MemberLink,
    Place,
    RigidityStep,
    Structure,
    Support,
    Thermal,
    X,
)


def exact(value):
    return Rational(str(value))


def support(kind, at, **properties):
    return Support(kind, exact(at), **{name: exact(v) for name, v in properties.items()})


def force(at, up):
    return Force(exact(at), exact(up) * 1000)


def couple(at, counterclockwise):
    return Couple(exact(at), exact(counterclockwise) * 1000)


def spread(start, end, up):
    return Distributed(exact(start), exact(end), S(up) * 1000)


def member(length, supports=(), loads=(), points=None, steps=None, hinges=(), name="", **rest):
    """Lengths are in m, loads in kN, and rigidities in kN·m²."""
    return Member(
        name,
        exact(length),
        tuple(RigidityStep(exact(end), exact(EI) * 1000) for end, EI in steps or [(length, 20000)]),
        tuple(supports),
        tuple(loads),
        tuple(map(exact, hinges)),
        {point: exact(at) for point, at in (points or {}).items()},
        **rest,
    )


def beam(*arguments, **keywords):
    return Structure((member(*arguments, **keywords),))


def link(kind, first, first_at, second, second_at):
    return MemberLink(kind, Place(first, exact(first_at)), Place(second, exact(second_at)))


def continuous(spans):
    return beam(
        4 * spans,
        [support("roller" if i else "pin", 4 * i) for i in range(spans + 1)],
        [spread(0, 4 * spans, -12), *(force(4 * i + 1.5, -20 - i) for i in range(spans))],
        {f"S{i}": 4 * i for i in range(spans + 1)},
    )


_SIMPLE = [support("pin", 0), support("roller", 8)]
_POST = {"EA": 2e8, "height": 2, "alpha": "0.000012"}

STRUCTURES = {
    "simple span": beam(
        8, _SIMPLE, [force(3, -30), spread(3, 8, -10)], {"A": 0, "C": 3, "D": 6, "B": 8}
    ),
    "walls and couples": beam(
        6,
        [support("fixed", 0), support("fixed", 6, settlement=0.01)],
        [couple(2, 15), couple(4, -15), spread(0, 6, -4)],
        {"A": 0, "B": 2, "C": 4, "D": 6},
    ),
    "clamp and end couples": beam(
        6,
        [support("fixed", 2), support("guided", 4.5)],
        [couple(0, 15), couple(6, -15), force(6, 10), force(0, -5)],
        {"A": 0, "B": 2, "C": 4.5, "D": 6},
    ),
    "guided, spring and hinge": beam(
        9,
        [support("guided", 0), support("spring", 3, stiffness=5e5), support("fixed", 9)],
        [force(6, -12), spread(0, 3, -2 * X), force(1.5, 8)],
        {"A": 0, "B": 3, "C": 6, "D": 9},
        hinges=[6],
    ),
    "posts": beam(
        8,
        [
            support("pin", 0, settlement=0.005),
            support("post", 4, temperature_change=-30, gap=0.002, **_POST),
            support("post", 8, temperature_change=25, **_POST),
        ],
        [spread(0, 8, -X * (8 - X))],
        {"A": 0, "B": 4, "C": 8},
    ),
    "steps and heat": beam(
        8,
        [support("fixed", 0), support("roller", 8, gap=0.01)],
        [Thermal(S(0), S(8), S(30), S(-5), exact("0.000012"), exact(0.4))],
        {"A": 0, "B": 3, "C": 8},
        steps=[(3, 40000), (8, 20000)],
    ),
    "overlapping loads": beam(
        8,
        _SIMPLE,
        [spread(0, 8, -12), spread(0, 5, -18), spread(4, 8, 8 - 2 * X), force(5, -30)],
        {"A": 0, "B": 8},
    ),
    "lifts": beam(
        8,
        [support("fixed", 0), support("roller", 8), support("spring", 8, stiffness=1e6)],
        [spread(1, 4, 5), spread(4, 8, 3 * (X - 6)), force(8, 10), force(2, -4), force(2, -6)],
        {"A": 0, "B": 8},
    ),
    "crowded": beam(
        8,
        _SIMPLE,
        [*(force(at, -12.5) for at in (0, 1, 1.01, 1.2, 1.3)), couple(1.2, 8), couple(8, 3)],
        {"A": 0, "C": 1, "D": 1.01, "B": 8},
    ),
    "beam on a beam": Structure(
        (
            member(3, [support("fixed", 0)], [force(3, -10)], {"D": 0, "B": 3}, name="DB"),
            member(
                6,
                [support("pin", 0), support("roller", 6)],
                [spread(0, 6, -3)],
                {"A": 0, "B": 3, "C": 6},
                [(6, 30000)],
                name="AC",
            ),
        ),
        (link("contact", 0, 3, 1, 3),),
    ),
    "beam on a frame": Structure(
        (
            member(4, [support("pin", 0)], [force(2, -10)], {"A": 0, "E": 2, "B": 4}, name="AB"),
            member(4, points={"B": 0, "C": 4}, name="BC"),
            member(
                4,
                [support("fixed", 4)],
                points={"C": 0, "D": 4},
                name="CD",
                direction="down",
                EA=S(10**9),
            ),
        ),
        (link("contact", 0, 4, 1, 0), link("rigid", 1, 4, 2, 0)),
    ),
    "portal": Structure(
        (
            member(
                3,
                [support("pin", 0)],
                [force(1.5, -5), couple(0, 2)],
                {"A": 0, "B": 3},
                name="AB",
                direction="up",
            ),
            member(6, [], [spread(0, 6, -10), force(6, -8)], {"B": 0, "C": 6}, name="BC"),
            member(
                4,
                [support("roller", 4), support("guided", 2)],
                [spread(0, 4, -1)],
                {"C": 0, "D": 4},
                name="CD",
                direction="down",
            ),
        ),
        (link("rigid", 0, 3, 1, 0), link("rigid", 1, 6, 2, 0)),
    ),
    "ten spans": continuous(10),
}
