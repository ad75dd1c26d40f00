"""Seeded random structures, for properties that must hold of any of them."""

import random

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

EI = S(2 * 10**7)


def random_loads(chance, length, avoid=(), thermal=True):
    spots = [Rational(k, 4) for k in range(4 * length + 1)]
    loads = []
    for _ in range(chance.randint(1, 4)):
        size = S(chance.choice([-1, -1, 1]) * chance.randint(1, 40) * 1000)
        start, end = sorted(chance.sample(spots, 2))
        match chance.randrange(5 if thermal else 4):
            case 0:
                loads.append(Force(chance.choice(spots), size))
            case 1:
                loads.append(Couple(chance.choice([s for s in spots if s not in avoid]), size))
            case 2:
                loads.append(Distributed(start, end, size))
            case 3:
                loads.append(
                    Distributed(start, end, size * (1 + X / 3 - (X / 5) ** chance.randint(2, 4)))
                )
            case 4:
                loads.append(Thermal(start, end, S(5), size / 1000, Rational(12, 10**6), S.Half))
    return tuple(loads)


def random_support(chance, at, linear):
    kind = chance.choice(["pin", "roller", "roller", "fixed", "guided", "spring", "post"])
    extras = {}
    if kind == "spring":
        extras["stiffness"] = S(chance.randint(1, 9) * 10**6)
    if kind == "post":
        extras |= {"EA": S(10**8), "height": S(chance.randint(1, 4))}
    if not linear:
        extras["settlement"] = Rational(chance.choice([0, 0, 3]), 1000)
        if kind == "post":
            extras |= {
                "alpha": Rational(12, 10**6),
                "temperature_change": S(chance.randint(-40, 40)),
            }
        if kind in ("roller", "spring", "post") and chance.random() < 0.5:
            extras["gap"] = Rational(chance.randint(0, 3), 1000)
    return Support(kind, at, **extras)


def random_beam(seed, linear=False):
    """Stable by construction: a wall, and beyond any hinge a pin.

    A `linear` one has no gaps, settlement or heat, so it responds in proportion to its loads.
    """
    chance = random.Random(seed)
    length = chance.randint(6, 12)
    wall, hinge, pin, *others = chance.sample(range(1, length), 5)
    wall, hinge, pin = sorted((wall, hinge, pin), reverse=chance.random() < 0.5)
    hinges = (S(hinge),) if chance.random() < 0.4 else ()
    first = "fixed" if hinges or chance.random() < 0.4 else "pin"
    supports = [Support(first, S(wall)), Support("pin", S(pin))]
    places = chance.sample([0, length, *others], chance.randint(0, 3))
    supports += [random_support(chance, S(at), linear) for at in places]
    steps = [RigidityStep(S(length), EI)]
    if chance.random() < 0.5:
        steps.insert(
            0,
            RigidityStep(Rational(chance.randint(1, 2 * length - 1), 2), EI * chance.randint(2, 4)),
        )
    loads = random_loads(chance, length, hinges, thermal=not linear)
    return Structure((Member("", S(length), tuple(steps), tuple(supports), loads, hinges),))


def random_frame(seed):
    """A portal, with a further beam resting on its top."""
    chance = random.Random(seed)

    def member(name, length, direction, supports):
        EA = chance.choice([None, S(5 * 10**8)])
        steps = (RigidityStep(S(length), EI * chance.randint(1, 3)),)
        loads = random_loads(chance, length)
        return Member(name, S(length), steps, supports, loads, direction=direction, EA=EA)

    height, span = chance.randint(2, 5), chance.randint(3, 8)
    left, right = chance.choice(["pin", "fixed"]), chance.choice(["pin", "fixed", "roller"])
    members = (
        member("left", height, "up", (Support(left, S(0)),)),
        member("top", span, "right", ()),
        member("right", height, "down", (Support(right, S(height), Rational(2, 1000)),)),
        member("rider", 4, "right", (Support(chance.choice(["roller", "fixed"]), S(4)),)),
    )
    links = (
        MemberLink("rigid", Place(0, S(height)), Place(1, S(0))),
        MemberLink("rigid", Place(2, S(0)), Place(1, S(span))),
        MemberLink("contact", Place(3, S(1)), Place(1, S(2))),
    )
    return Structure(members, links)
