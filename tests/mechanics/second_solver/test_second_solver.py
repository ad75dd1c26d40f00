"""Each property that the exact solver reads is broken on purpose, and must be caught."""

from dataclasses import replace
from typing import get_args

import pytest
from sympy import Rational, S

from grader.mechanics.model.structure import (
    Force,
    Member,
    RigidityStep,
    Structure,
    Support,
    Thermal,
)
from grader.mechanics.model.support_kinds import SUPPORT_KINDS, SupportName
from grader.mechanics.second_solver.confirmation import Confirmation
from grader.mechanics.solver.solver import analyse

END = S(4)
MM = Rational(1, 1000)
ALPHA = Rational(12, 10**6)
PUSH = Force(S(3), S(-50_000))
POST = {"EA": S(10**7), "height": S(2)}


def disagreements(prop, load=PUSH):
    supports = (Support("fixed", S.Zero), prop)
    beam = Member("", END, (RigidityStep(END, S(2 * 10**7)),), supports, (load,))
    return list(Confirmation(analyse(Structure((beam,)))).disagreements())


def scale(monkeypatch, owner, name, factor):
    right = getattr(owner, name)
    monkeypatch.setattr(owner, name, property(lambda self: right.fget(self) * factor))


@pytest.mark.parametrize(
    "prop", [Support("spring", END, stiffness=S(10**6)), Support("post", END, **POST)]
)
def test_a_wrong_flexibility_is_caught(monkeypatch, prop):
    assert not disagreements(prop)
    right = Support.flexibility
    monkeypatch.setattr(Support, "flexibility", lambda self, way: right(self, way) * 101 / 100)
    assert disagreements(prop)


@pytest.mark.parametrize(
    "prop",
    [
        Support("roller", END, settlement=5 * MM),
        Support("roller", END, gap=5 * MM),
        Support("post", END, **POST, alpha=ALPHA, temperature_change=S(40)),
    ],
)
def test_a_wrong_rest_level_is_caught(monkeypatch, prop):
    assert not disagreements(prop)
    scale(monkeypatch, Support, "rest_level", Rational(101, 100))
    assert disagreements(prop)


def test_a_gap_wrongly_left_open_is_caught(monkeypatch):
    # Unpropped, the tip falls by Pa²(3L − a)/6EI = 33.75 mm.
    prop = Support("roller", END, gap=30 * MM)
    assert not disagreements(prop)
    scale(monkeypatch, Support, "rest_level", 2)
    assert "overlap" in disagreements(prop)[0]


@pytest.mark.parametrize("factor", [-1, Rational(101, 100)])
def test_a_wrong_thermal_curvature_is_caught(monkeypatch, factor):
    heated = Support("roller", END), Thermal(S.Zero, END, S(30), S(5), ALPHA, S.Half)
    assert not disagreements(*heated)
    scale(monkeypatch, Thermal, "curvature", factor)
    assert disagreements(*heated)


@pytest.mark.parametrize("holds", [("vertical",), ("turn",)])
def test_a_wrong_row_in_the_table_of_supports_is_caught(monkeypatch, holds):
    monkeypatch.setitem(SUPPORT_KINDS, "guided", replace(SUPPORT_KINDS["guided"], holds=()))
    monkeypatch.setitem(SUPPORT_KINDS, "pin", replace(SUPPORT_KINDS["pin"], holds=holds))
    assert disagreements(Support("guided", END))
    assert bool(disagreements(Support("pin", END))) == (holds != ("vertical",))


def test_every_name_of_a_support_has_its_row():
    assert tuple(SUPPORT_KINDS) == get_args(SupportName)
