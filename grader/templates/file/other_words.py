"""The subject's other words for a template's keys and values.

They are suggested, never accepted, so that every tool reads one spelling.
"""

import re
from collections.abc import Collection

_OTHER_WORDS = {
    "title": "name heading",
    "topic": "subject chapter category",
    "difficulty": "level",
    "statement": "text description problem question intro wording",
    "parameters": "params variables vars given givens data values inputs constants",
    "require": "requirements constraints constraint conditions condition where",
    "let": "derived define definitions formulas",
    "cross_section": "section xsection profile",
    "picture": "image figure photo",
    "questions": "parts ask find answers tasks",
    "min": "minimum from low lower start",
    "max": "maximum to high upper end",
    "step": "increment interval by",
    "choices": "values value options list oneof",
    "length": "span l",
    "EI": "rigidity flexuralrigidity stiffness bendingstiffness flexuralstiffness",
    "E": "modulus youngsmodulus elasticmodulus",
    "points": "nodes labels positions stations",
    "supports": "reactions restraints bearings boundaryconditions",
    "loads": "loading loadings forces actions",
    "hinges": "releases pins internalhinge",
    "type": "kind",
    "shape": "type kind",
    "at": "position pos location x where point distance",
    "from": "start begin starts x1",
    "to": "end stop ends until x2",
    "down": "downward downwards",
    "up": "upward upwards",
    "clockwise": "cw",
    "counterclockwise": "anticlockwise ccw acw",
    "stiffness": "k rate springconstant",
    "settlement": "settles sinks sinking displacement",
    "width": "breadth b",
    "depth": "height h d",
    "diameter": "d dia",
    "web": "tw webthickness",
    "flange": "tf flangethickness",
    "ask": "answer find formula result solution calculate expression",
    "prompt": "text question statement label wording",
    "sketch": "draw diagram plot",
    "weight": "marks mark points score",
    "tolerance": "tol accuracy margin",
    "significant_figures": "sigfigs sf digits precision",
    "in_terms_of": "symbols variables using",
    "explanation": "solution feedback",
    "options": "choices",
    "force": "point pointload pointforce concentrated concentratedload concentratedforce load",
    "distributed": "udl uvl vdl uniform uniformload uniformlydistributed uniformlydistributedload "
    "line lineload triangular trapezoidal linear varying ramp patch selfweight",
    "couple": "moment torque appliedmoment pointmoment bendingmoment",
    "thermal": "temperature heat heating",
    "pin": "pinned hinge hinged simple simplysupported simplesupport knifeedge",
    "roller": "rocker prop",
    "fixed": "encastre encastré builtin clamped clamp cantilever wall rigid",
    "guided": "slider sliding",
    "spring": "elastic",
    "rotational_spring": "torsionspring torsionalspring",
    "hanger": "rod tie cable wire",
    "post": "column strut",
    "shear": "sfd sf v shearforce shearforcediagram sheardiagram",
    "moment": "bmd bm m bending bendingmoment bendingmomentdiagram momentdiagram",
    "slope": "rotation",
    "deflection": "deflectedshape elasticcurve displacement",
    "free-body": "fbd freebodydiagram",
    "rectangle": "rect square",
    "circle": "round rod",
    "tube": "pipe chs hollowcircle",
    "i": "ibeam isection h wideflange",
    "box": "rhs shs hollowrectangle",
    "tee": "t tbeam tsection",
    "channel": "c u",
    "integration": "doubleintegration directintegration",
    "macaulay": "singularity singularityfunctions discontinuityfunctions",
    "moment-area": "mohr areamoment",
    "compatibility": "forcemethod flexibility consistentdeformations",
    "three-moment": "clapeyron",
    "energy": "castigliano strainenergy",
    "unit-load": "virtualwork dummyload",
    "reciprocity": "maxwell betti",
}
SIZE_WORDS = ("magnitude", "value", "intensity", "load", "force", "amount", "moment", "p", "w", "q")
"""Words for a load's size, which a template gives under its direction."""


def usual_word(word: str, allowed: Collection[str]) -> str | None:
    """The one of `allowed` that `word` is another name for."""
    bare = _bare(word)
    spelt = (each for each in allowed if _bare(each) == bare)
    meant = (each for each in allowed if bare in _OTHER_WORDS.get(each, "").split())
    return next(spelt, None) or next(meant, None)


def _bare(word: str) -> str:
    return re.sub(r"[\s_'’-]", "", word.lower())
