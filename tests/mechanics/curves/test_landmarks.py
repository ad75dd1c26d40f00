import random

import numpy as np
import pytest

from grader.mechanics.curves.curve import FloatPiece
from grader.mechanics.curves.landmarks import crossings, jump, peaks


def with_roots(roots, scale=1.0):
    return [scale * each for each in np.polynomial.polynomial.polyfromroots(roots).tolist()]


def test_it_finds_the_roots_that_a_polynomial_was_made_from():
    chance = random.Random(1)
    for _ in range(500):
        places = chance.sample(range(-15, 35), chance.randint(1, 8))
        roots = sorted((place + 0.5) / 20 for place in places)
        scale = chance.choice([-1, 1]) * 10 ** chance.uniform(-200, 200)
        inside = [root for root in roots if 0 < root < 1]
        assert crossings(with_roots(roots, scale)) == pytest.approx(inside, abs=1e-8)


@pytest.mark.parametrize("root", [0.5, 0.3, 1 / 7])
@pytest.mark.parametrize("times", [3, 5])
def test_a_flat_crossing_is_found(root, times):
    found = crossings(with_roots([root] * times))
    assert found
    assert found == pytest.approx([root] * len(found), abs=2e-3)


@pytest.mark.parametrize("polynomial", [[], [2.0], [0.0, 0.0, 0.0], [0.0, 1.0, -1.0], [1.0, 0, 1]])
def test_the_ends_and_a_polynomial_with_no_crossing_give_nothing(polynomial):
    assert crossings(polynomial) == []


def test_a_curve_peaks_where_it_turns_back_but_not_where_it_levels_off():
    [top] = peaks([0, 4, -4], 1)  # 4t(1 - t)
    assert (top.fraction, top.value) == pytest.approx((0.5, 1))
    assert peaks([-1, 6, -12, 8], 1) == []  # (2t - 1)^3


def test_a_step_is_a_jump_and_noise_is_not():
    pieces = [FloatPiece(0, 1, (2.0,)), FloatPiece(1, 2, (-3.0,)), FloatPiece(2, 3, (-3 + 1e-13,))]
    assert jump(pieces, 1, 3) == (2, -3)
    assert len(set(jump(pieces, 2, 3))) == 1
