import random

import pytest
from sympy import S

from grader.figures.structures import draw_structure
from grader.mechanics.model.structure import Structure, Thermal, X
from tests.support.drawn_structures import couple, exact, force, link, member, spread, support
from tests.support.svg_geometry import Drawing

PLACES = [0, 0, 0.02, 0.5, 1, 1.1, 2, 3, 3.25, 5, 6.5, 7.9, 8, 8]


def random_support(chance):
    kind = chance.choice(["pin", "roller", "fixed", "guided", "spring", "post"])
    properties = {"settlement": chance.choice([0, 0, 0.012, -0.004])}
    if kind == "spring":
        properties["stiffness"] = 750000
    if kind == "post":
        change = chance.choice([0, 40, -15])
        properties |= {"EA": 3e8, "height": 2.5, "alpha": "0.000012", "temperature_change": change}
    if kind in ("roller", "spring", "post") and chance.random() < 0.3:
        properties["gap"] = chance.choice([0, 0.003])
    return support(kind, chance.choice(PLACES), **properties)


def random_load(chance):
    size = chance.choice([-125, -12.5, -3, 8])
    start, end = sorted(chance.sample(sorted(set(PLACES)), 2))
    return chance.choice(
        [
            force(chance.choice(PLACES), size),
            force(chance.choice(PLACES), size),
            couple(chance.choice(PLACES), size),
            spread(start, end, exact(size)),
            spread(start, end, exact(size) * (X - chance.choice([0, 2, 8]))),
            spread(start, end, exact(size) * X * (8 - X)),
            Thermal(exact(start), exact(end), exact(size), S(5), exact("0.00001"), exact(0.3)),
        ]
    )


def random_member(chance, most, **rest):
    return member(
        8,
        [random_support(chance) for _ in range(chance.randint(0, most // 2))],
        [random_load(chance) for _ in range(chance.randint(0, most))],
        dict(zip("ABCDE", sorted(chance.sample(PLACES, chance.randint(0, 5))), strict=False)),
        chance.choice([[(8, 2000)], [(chance.choice([0.5, 3]), 4000), (8, 2000)]]),
        chance.sample([1, 3, 5], chance.choice([0, 0, 1])),
        **rest,
    )


def random_structure(seed):
    chance = random.Random(seed)
    if seed % 3:
        return Structure((random_member(chance, 10),))
    directions = [
        "right",
        *chance.choices(["right", "right", "up", "down"], k=chance.randint(1, 3)),
    ]
    members = [
        random_member(chance, 3, name=f"M{index}", direction=direction)
        for index, direction in enumerate(directions)
    ]
    links = [
        link(
            chance.choice(["contact", "rigid"]),
            chance.randrange(index),
            chance.choice([0, 3, 8]),
            index,
            chance.choice([0, 3, 8]),
        )
        for index in [*range(1, len(members)), 1]
        if chance.random() < 0.8
    ]
    return Structure(tuple(members), tuple(links))


@pytest.mark.parametrize("first", range(0, 80, 20))
def test_labels_stay_clear_however_the_parts_crowd_together(first):
    for seed in range(first, first + 20):
        figure = draw_structure(random_structure(seed), convention="up")
        assert Drawing(figure.svg).faults() == [], seed
