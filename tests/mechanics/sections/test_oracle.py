"""Random sections, against sectionproperties' finite elements and Shapely's clipping."""

import random

import pytest
import shapely
import yaml
from sectionproperties.analysis import Section
from sectionproperties.pre import Geometry
from shapely import affinity

from grader.lint.agreement import disagreements
from tests.support.templates import template

SHAPES = ("rectangle", "triangle", "circle", "tube", "i", "box", "tee", "channel")
POLYGON_ERROR = 5e-4


def disc(diameter, centre):
    return shapely.Point(0, centre).buffer(diameter / 2, quad_segs=64)


def random_part(chance, shape):
    """A part as a template gives it, in mm, and its outline."""
    b, h = chance.randint(60, 200), chance.randint(60, 300)
    web, flange = chance.randint(4, 25), chance.randint(4, 25)
    whole = shapely.box(-b / 2, 0, b / 2, h)
    floor = flange if shape in ("i", "box") else -1
    sizes = {"width": b, "depth": h}
    if shape == "rectangle":
        outline = whole
    elif shape == "triangle":
        outline = shapely.Polygon([(-b / 2, 0), (b / 2, 0), (0, h)])
    elif shape == "circle":
        sizes, outline = {"diameter": h}, disc(h, h / 2)
    elif shape == "tube":
        sizes, outline = (
            {"diameter": h, "thickness": web},
            disc(h, h / 2) - disc(h - 2 * web, h / 2),
        )
    elif shape in ("box", "channel"):
        outline = whole - shapely.box(web - b / 2, floor, b / 2 - web, h - flange)
    else:
        outline = whole - shapely.box(-b, floor, -web / 2, h - flange)
        outline -= shapely.box(web / 2, floor, b, h - flange)
    if shape in SHAPES[4:]:
        sizes |= {"web": web, "flange": flange}
    part = {"shape": shape, "flip": chance.random() < 0.5}
    part |= {key: f"{size} mm" for key, size in sizes.items()}
    return part, affinity.scale(outline, 1, -1, origin=(0, h / 2)) if part["flip"] else outline


def random_section(seed):
    """The parts, and each material's outline with its E. Parts stand beside a holed plate."""
    chance = random.Random(seed)
    part, outline = random_part(chance, SHAPES[seed % 8])
    if seed < 8:
        return [part], [(outline, 1)]
    E, rise = chance.choice([1, 3, 20]), chance.randint(0, 150)
    hole, cut = random_part(chance, chance.choice(SHAPES[:3]))
    lift = chance.randint(5, 95)
    plate = shapely.box(-160, 0, 160, 400) - affinity.translate(cut, 0, lift)
    parts = [
        {"shape": "rectangle", "width": "320 mm", "depth": "400 mm", "E": "2 GPa"},
        hole | {"bottom": f"{lift} mm", "hole": True},
        part | {"bottom": f"{rise} mm", "offset": "400 mm", "E": f"{2 * E} GPa"},
    ]
    return parts, [(plate, 1), (affinity.translate(outline, 400, rise), E)]


def meshed(outline):
    """Its area, the height of its centroid, and its own second moment."""
    section = Section(Geometry(outline).create_mesh(mesh_sizes=0, coarse=True))
    section.calculate_geometric_properties()
    return section.get_area(), section.get_c()[1], section.get_ic()[0]


@pytest.mark.parametrize("seed", range(16))
def test_properties_and_shear_stress_agree_with_another_program(seed):
    parts, outlines = random_section(seed)
    pieces = [(*meshed(outline), ratio) for outline, ratio in outlines]
    area = sum(A * n for A, _, _, n in pieces)
    axis = sum(A * y * n for A, y, _, n in pieces) / area
    I = sum(n * (own + A * (y - axis) ** 2) for A, y, own, n in pieces)
    depth = max(outline.bounds[3] for outline, _ in outlines)

    def first_moment(y):
        above = [(outline & shapely.box(-999, y, 999, 999), n) for outline, n in outlines]
        return sum(n * cut.area * (cut.centroid.y - axis) for cut, n in above if cut.area)

    def shear(y):
        line = shapely.LineString([(-999, y), (999, y)])
        return first_moment(y) / (I * sum((outline & line).length for outline, _ in outlines))

    level = int(depth * 0.6) + 0.5
    expected = {
        "area()": (area, "mm^2"),
        "centroid()": (axis, "mm"),
        "second_moment()": (I, "mm^4"),
        "section_modulus()": (I / max(axis, depth - axis), "mm^3"),
        f"first_moment({level} mm)": (first_moment(level), "mm^3"),
        f"shear_stress({level} mm)": (shear(level), "MPa"),
        "max_shear_stress()": (None, "MPa"),
    }
    source = {
        "cross_section": {"parts": parts, "shear": "1 N"},
        "questions": {ask: {"ask": ask, "unit": unit} for ask, (_, unit) in expected.items()},
    }
    variant = template(yaml.safe_dump(source)).variant(0)

    for ask, (value, _) in list(expected.items())[:-1]:
        assert variant.answers[ask].value == pytest.approx(value, rel=POLYGON_ERROR), ask
    scanned = max(shear(y + side) for y in range(2, int(depth) - 1) for side in (-1e-6, 1e-6))
    assert variant.answers["max_shear_stress()"].value == pytest.approx(scanned, rel=3e-3)
    assert list(disagreements(variant)) == []
