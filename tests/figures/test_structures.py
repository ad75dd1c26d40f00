import re

import pytest
from sympy import S

from grader.figures.canvas import BLUE, GREEN, RED
from grader.figures.dimensioning import choose_distances
from grader.figures.labeller import Labeller
from grader.figures.structures import draw_structure
from grader.mechanics.model.structure import Force, Member, RigidityStep, Structure, Support, symbol
from grader.notation.dimensions import FORCE, LENGTH, RIGIDITY
from tests.support.drawn_structures import (
    STRUCTURES,
    beam,
    continuous,
    couple,
    force,
    spread,
    support,
)
from tests.support.svg_geometry import Drawing

L, a, b, P, EI = map(symbol, ["L", "a", "b", "P", "EI"])
WALL = [support("fixed", 0)]


def drawn(structure, **options):
    return Drawing(draw_structure(structure, **options).svg)


@pytest.mark.parametrize("name", STRUCTURES)
def test_every_symbol_is_drawn_with_its_labels_clear(name):
    assert drawn(STRUCTURES[name], convention="down").faults() == []


@pytest.mark.parametrize("name", STRUCTURES)
def test_the_text_alternative_has_every_value_that_a_load_or_support_is_labelled_with(name):
    figure = draw_structure(STRUCTURES[name], dimensions=False)
    words = figure.text.translate(str.maketrans("⁰¹²³⁴⁵⁶⁻", "0123456−"))
    for label in Drawing(figure.svg).labels:
        for quantity in re.findall(r"[\d.]+ (?:kN[/·m\d]*|m\b|K)", label):
            assert quantity in words


def test_a_figure_has_no_ids_styles_or_scripts_and_names_itself():
    figure = draw_structure(STRUCTURES["posts"], title="A <b> & c")
    root = Drawing(figure.svg).root
    assert not [e for e in root.iter() if {"id", "style", "href"} & set(e.attrib)]
    assert not re.search("<style|<script|url\\(", figure.svg)
    assert root.get("role") == "img"
    assert [root[0].text, root[1].text] == ["A <b> & c", figure.text]


@pytest.mark.parametrize("up", [-30, 30])
@pytest.mark.parametrize("supports", [WALL, [*WALL, support("roller", 6)]])
def test_a_force_points_the_way_it_acts_whichever_side_it_is_on(up, supports):
    drawing = drawn(beam(6, supports, [force(6, up)]))
    [(_, (across, down))] = drawing.arrowheads(RED)
    assert (across, down * up < 0) == (0, True)
    assert "30 kN" in drawing.labels


@pytest.mark.parametrize("at", [0, 3, 6])
@pytest.mark.parametrize("counterclockwise", [-8, 8])
def test_a_couple_turns_the_way_it_acts(at, counterclockwise):
    drawing = drawn(beam(6, [support("pin", 0)], [couple(at, counterclockwise)]))
    [((x, y), (across, down))] = drawing.arrowheads(RED)
    centre_x, centre_y, _ = min(drawing.circles, key=lambda circle: circle[2])
    turning = (y - centre_y) * across - (x - centre_x) * down
    assert turning * counterclockwise > 0


def test_distributed_arrows_point_the_way_the_load_acts():
    drawing = drawn(beam(6, WALL, [spread(0, 3, -4), spread(3, 6, 4)]))
    assert {down > 0 for _, (_, down) in drawing.arrowheads(BLUE)} == {True}
    assert {down > 0 for _, (_, down) in drawing.arrowheads(GREEN)} == {False}


def test_positions_are_to_scale_where_there_is_room():
    drawing = drawn(beam(8, WALL, [force(2, -1), force(6, -2), force(8, -3)]))
    first, second, third = sorted(x for (x, _), _ in drawing.arrowheads(RED))
    assert (first / third, second / third) == pytest.approx((0.25, 0.75), abs=0.002)
    assert not any("not to scale" in label for label in drawing.labels)


def test_crowded_positions_are_opened_up_in_order_and_the_caption_says_so():
    drawing = drawn(STRUCTURES["crowded"])
    chain = [drawing.text(label).x for label in ["1 m", "0.01 m", "0.19 m", "0.1 m", "6.7 m"]]
    assert chain == sorted(chain)
    assert any("not to scale" in label for label in drawing.labels)


def test_a_hundred_spans_fit_a_phone_with_each_load_drawn_once():
    drawing = drawn(continuous(100))
    assert drawing.view[2] < 560
    forces = [text.content for text in drawing.texts if text.colour == RED]
    assert forces == [f"{20 + span} kN" for span in range(100)]
    assert drawing.labels.count("1.5 m") == drawing.labels.count("2.5 m") == 100
    assert drawing.faults() == []


def test_members_are_laid_out_from_their_links():
    frame = drawn(STRUCTURES["beam on a frame"])
    first, corner, foot = map(frame.text, "ACD")
    assert first.y < corner.y < foot.y - 100
    assert foot.x == pytest.approx(corner.x, abs=40)
    stacked = drawn(STRUCTURES["beam on a beam"])
    assert stacked.text("D").y < stacked.text("A").y - 30


@pytest.mark.parametrize(("convention", "below"), [("up", False), ("down", True)])
def test_the_axes_follow_the_convention(convention, below):
    drawing = drawn(beam(6, WALL), convention=convention)
    assert (drawing.text("y").y > drawing.text("x").y) == below


@pytest.mark.parametrize(
    ("positions", "lengths"),
    [
        ([0, a, L], [a, L]),
        ([0, a, b, L], [a, b, L]),
        ([0, L, L + a], [L, a]),
        ([0, L / 2, L], [L / 2, L, L / 2]),
        ([0, a, 3 * a, 6 * a], [a, 2 * a, 3 * a]),
        ([0, a, L - a, L], [a, L, a]),
        ([0, 1, 3, 7], [1, 2, 4]),
    ],
)
def test_dimensions_fix_every_position_and_show_each_symbol_whole(positions, lengths):
    places = {S(position): float(S(position).subs({a: 1, b: 2, L: 5})) for position in positions}
    assert [length for _, _, length in choose_distances(places)] == lengths


def test_a_number_beside_a_symbol_gets_its_unit():
    def cantilever(length, at, load, rigidity):
        loads = (Force(at, -load),)
        wall = (Support("fixed", S.Zero),)
        return Structure((Member("", length, (RigidityStep(length, rigidity),), wall, loads),))

    labeller = Labeller(dimensions={"L": LENGTH, "P": FORCE, "EI": RIGIDITY})
    figure = draw_structure(
        cantilever(L, L - 1, P + 2000, EI), cantilever(S(4), S(3), S(5000), S(1)), labeller
    )
    assert "a downward force P + 2 kN at x = L − 1 m" in figure.text
    assert {"P + 2 kN", "1 m", "L"} <= set(Drawing(figure.svg).labels)
