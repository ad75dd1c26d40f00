"""Turns a structure back into a template, so that any structure can be given a solution."""

import json

from sympy import Expr, Poly, S

from grader.mechanics.model.structure import Couple, Distributed, Force, Thermal, X
from grader.template_loader import read_template


def template_for(structure, convention="up"):
    """A template that describes a structure, and asks one thing of each kind about it."""
    members = structure.members
    names = [f"M{index}" for index in range(len(members))]
    points = [{S.Zero: "A", member.length: "Z"} for member in members]

    def point(index, at):
        label = points[index].setdefault(at, f"K{len(points[index])}")
        return f"{names[index]}.{label}" if len(members) > 1 else label

    asks = []
    for index, member in enumerate(members):
        start, end = point(index, S.Zero), point(index, member.length)
        inner = point(index, member.length * 3 / 7)
        asks += [(f"deflection({end})", "mm"), (f"slope({inner}, right)", "rad")]
        asks += [(f"reaction({point(index, each.at)})", "kN") for each in member.supports[:2]]
        asks += [(f"moment({inner}, left)", "kN*m"), (f"shear({inner}, right)", "kN")]
    asks += [(f"max_deflection({start}, {end})", "mm"), (f"max_moment({start}, {end})", "kN*m")]
    asks += [(f"tangential_deviation({start}, {end})", "mm"), ("strain_energy()", "J")]
    links = [
        {"type": k.kind, "between": [point(end.member, end.at) for end in (k.first, k.second)]}
        for k in structure.links
    ]
    beams = [_beam(member, named) for member, named in zip(members, points, strict=True)]
    file = {
        "title": "A structure",
        "convention": convention,
        **({"beams": dict(zip(names, beams, strict=True))} if beams[1:] else {"beam": beams[0]}),
        **({"links": links} if links else {}),
        "questions": {f"q{n}": {"ask": ask, "unit": unit} for n, (ask, unit) in enumerate(asks)},
    }
    return read_template(json.dumps(file), "structure")


_UNITS = {"EA": "kN", "stiffness": "kN/m", "alpha": "1/K", "EI": "kN*m^2"}
_UNITS |= dict.fromkeys(("temperature_change", "top", "bottom"), "K")
_UNITS |= {"up": "kN", "counterclockwise": "kN*m"}
_KINDS = {Force: "force", Couple: "couple", Distributed: "distributed", Thermal: "thermal"}


def _quantity(value, unit="m"):
    return f"({value / 1000 if 'kN' in unit else value})*(1 {unit})"


def _item(item):
    written = {"type": _KINDS.get(type(item)) or item.kind}
    for name, value in vars(item).items():
        if name == "up" and isinstance(item, Distributed):
            terms = Poly(value, X).terms()
            written[name] = "+".join(f"{_quantity(c, 'kN/m')}*(x/(1 m))^{n}" for (n,), c in terms)
        elif isinstance(value, Expr) and (value or name in ("at", "start", "gap", "top", "bottom")):
            key = {"start": "from", "end": "to"}.get(name, name)
            written[key] = _quantity(value, _UNITS.get(name, "m"))
    if written["type"] == "post" and "temperature_change" not in written:
        written.pop("alpha", None)
    return written


def _beam(member, points):
    steps = [{"to": _quantity(s.end), "value": _quantity(s.EI, "kN*m^2")} for s in member.steps]
    return {
        "length": _quantity(member.length),
        "EI": steps,
        "direction": member.direction,
        "points": {name: _quantity(at) for at, name in points.items()},
        "supports": [_item(support) for support in member.supports],
        "loads": [_item(load) for load in member.loads],
        "hinges": [_quantity(at) for at in member.hinges],
        **({} if member.EA is None else {"EA": _quantity(member.EA, "kN")}),
    }
