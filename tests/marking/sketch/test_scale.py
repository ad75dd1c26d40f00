from hypothesis import given
from hypothesis import strategies as st

from grader.marking.sketch.key import KeyPoint, KeySegment, SketchKey
from grader.marking.sketch.scale import sketch_scale


def level(value, tolerance="1%"):
    points = (KeyPoint("A", 0, value, value), KeyPoint("B", 4, value, value))
    return SketchKey("shear", "kN", "m", "up", points, (KeySegment(("constant",)),), tolerance)


@given(st.floats(1e-9, 1e12), st.sampled_from([5, 1, 0.1, 0.01]))
def test_a_diagram_fills_a_third_of_its_scale_and_a_step_lands_within_tolerance(value, percent):
    scale = sketch_scale(level(value, f"{percent}%"))
    assert scale.reach / 3 < value < 0.95 * scale.reach
    assert scale.reach * scale.fineness / 2 < value * percent / 100


def test_the_scale_tells_neither_the_sign_nor_the_value():
    assert len({sketch_scale(level(value)) for value in (18.5, -18.5, 27, -33, 45)}) == 1


def test_a_diagram_that_is_zero_has_the_scale_of_one_that_is_not():
    assert sketch_scale(level(0)) == sketch_scale(level(7))
