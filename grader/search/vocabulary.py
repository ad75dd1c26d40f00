"""The subject's words for each feature that a problem can have."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import get_args

from grader.results.table import RESULTS
from grader.search.words import stems_of, words_of
from grader.templates.file.schema import MethodName

Phrase = tuple[str, ...]

# A feature's name is a phrase for it too. A phrase listed under several finds any of them.
_STRUCTURES = {
    "simply supported": "simple span, simple beam, simple support, ss, ssb, pin roller, "
    "pinned pinned, pin ended, pinned both ends, freely supported",
    "cantilever": "fixed free, clamped free",
    "propped cantilever": "propped, fixed pinned, fixed roller, clamped pinned, "
    "fixed one end simply supported, fixed one end roller, fixed one end pinned, fixed hinged",
    "fixed fixed": "fixed both ends, clamped both ends, built in both ends, encastre both ends, "
    "both ends fixed, both ends clamped, both ends built in, clamped clamped, doubly clamped, "
    "fixed ended, fixed end moment, fixed beam, encastre, built in beam, clamped beam",
    "overhang": "overhung",
    "double overhang": "two overhangs, overhang both ends, overhang each end, both ends overhang",
    "continuous": "multi span, multispan, multiple spans, several spans",
    "one span": "single span",
    "two span": "double span",
    "three span": "",
    "four span": "",
    "determinate": "statically determinate, isostatic",
    "indeterminate": "statically indeterminate, hyperstatic, redundant, indeterminacy",
    "hinge": "internal hinge, internal pin, gerber, compound beam, moment release, drop in span",
    "several members": "compound structure, compound beam, two beams, linked beams",
    "frame": "portal, portal frame, rigid joint",
    "stepped": "non prismatic, nonprismatic, varying ei, variable ei, varying section, "
    "variable section, varying cross section, variable cross section, varying stiffness, "
    "variable stiffness, non uniform section, non uniform beam, different ei",
    "free end": "tip",
    "midspan": "mid span, middle, centre, midpoint, mid point, central, halfway",
}
_SUPPORTS = {
    "pin": "hinged support, hinged end",
    "roller": "",
    "fixed": "encastre, encastered, built in beam, clamped beam, built in, builtin, "
    "clamped, wall, fixed end, fixity",
    "guided": "sliding support, slider, sliding clamp",
    "spring": "elastic support, flexible support, elastically supported",
    "post": "strut, column, elastic support, flexible support",
    "hanger": "tie rod, tie, hanging rod, cable, wire, elastic support, flexible support",
    "rotational spring": "torsional spring, torsion spring, semi rigid, partial fixity, spring, "
    "elastic support, flexible support",
    "ground": "footing, foundation, soil",
    "settlement": "settles, sinking, subsidence, support movement, support displacement, "
    "yielding support",
    "support rotation": "yielding support, support movement",
    "gap": "clearance",
}
_LOADS = {
    "force": "point load, point force, concentrated load, concentrated force, concentrated",
    "several forces": "two point loads, three point loads, multiple point loads, "
    "several point loads, two concentrated loads, multiple concentrated loads",
    "central load": "central point load, centre load, centre point load, midspan load, "
    "point load midspan, point load mid span, point load centre, point load middle, load midspan, "
    "concentrated load midspan, central concentrated load, midspan point load",
    "off centre": "offset load, eccentric load, eccentric point load, asymmetric load",
    "tip load": "end load, tip force, end point load, tip point load, load free end, load tip, "
    "point load free end, point load tip, point load end",
    "inclined": "angled, oblique, load angle, force angle, sloping load",
    "horizontal load": "horizontal force, axial load",
    "couple": "applied moment, point moment, concentrated moment, moment load, end moment, "
    "external moment, tip moment, moment free end, moment tip, moment end",
    "distributed": "line load, spread load",
    "uniform": "udl, udls, uniformly distributed, evenly distributed, uniform distributed",
    "patch": "partial, partly loaded, part span, half span, over part, over half",
    "ramp": "linearly varying, uniformly varying, uvl, linear load, linearly distributed, "
    "linearly increasing, varying load, non uniform load, varying distributed",
    "triangular load": "triangular, triangle load, hydrostatic",
    "trapezoidal": "trapezium, trapezoid",
    "parabolic": "polynomial load, quadratic load, varying load, non uniform load",
    "upward": "uplift",
    "thermal": "temperature, heat, cooled, temperature change",
    "thermal gradient": "temperature gradient, temperature difference, differential temperature",
}
_QUESTIONS = {
    "deflection": "displacement, bowing, sag, droop, deformation",
    "slope": "rotation, angle rotation",
    "moment": "bending moment, bm, internal moment, internal forces",
    "shear": "shear force, sf, internal forces",
    "reaction": "reaction force, support force, equilibrium",
    "reaction moment": "fixing moment, wall moment, moment reaction",
    "max deflection": "maximum displacement, maximum sag",
    "max moment": "maximum bm, mmax",
    "max shear": "maximum sf, vmax",
    "max slope": "maximum rotation",
    "max sagging moment": "sagging, sagging moment",
    "max hogging moment": "hogging, hogging moment",
    "contraflexure": "inflection, inflexion, point inflection, point inflexion, inflection point, "
    "point zero moment",
    "indeterminacy": "degree indeterminacy, degree redundancy, determinacy",
    "axial force": "normal force, thrust, axial",
    "strain energy": "elastic energy, stored energy",
    "tangential deviation": "tangent deviation",
    "slope constant": "constants integration, integration constants",
    "deflection constant": "constants integration, integration constants",
    "deflection curve": "elastic curve, elastic line, deflection equation, equation elastic curve, "
    "deflection function, deflected shape",
    "moment curve": "moment equation, bending moment equation, moment function, moment expression",
    "shear curve": "shear equation, shear force equation, shear function",
    "shear diagram": "sfd, shear force diagram, sf diagram, v diagram",
    "moment diagram": "bmd, bending moment diagram, bm diagram, m diagram",
    "slope diagram": "",
    "deflection diagram": "deflected shape, deformed shape",
    "free body diagram": "fbd, free body",
    "sketch": "diagram, draw, plot, graph",
    "formula": "symbolic, algebraic, expression, derive, derivation, in terms, equation",
    "numeric": "numerical",
    "options": "multiple choice, mcq, conceptual, concept, qualitative, true false, true or false",
    "conditions": "boundary conditions, bc, bcs, continuity conditions, continuity",
    "design": "sizing, lightest, section selection, select section, choose section, allowable, "
    "permissible, economical, safe load, required size, serviceability, deflection limit",
}
_SECTIONS = {
    "cross section": "section",
    "section properties": "cross section properties, geometric properties",
    "rectangle": "rectangular",
    "triangle": "triangular",
    "circle": "circular, round, solid round",
    "tube": "pipe, tubular, hollow circular, circular hollow, chs, hollow",
    "i section": "i beam, i shape, h section, h beam, wide flange, plate girder, flanged",
    "box": "rhs, shs, hollow rectangular, rectangular hollow, hollow",
    "tee": "t section, t beam, t shape, flanged",
    "channel": "c section, u section",
    "rolled": "w shape, w section, wide flange, universal beam, ub, steel section, "
    "standard section, steel tables, i beam, i section",
    "built up": "compound section, composite section, composite area, parallel axis",
    "two materials": "composite, transformed section, flitch, modular ratio, bimetallic",
    "centroid": "neutral axis, centre gravity, centre area",
    "second moment": "moment inertia, area moment inertia, moi, inertia, ixx, parallel axis",
    "first moment": "statical moment",
    "section modulus": "elastic section modulus",
    "bending stress": "flexural stress, normal stress, flexure formula, maximum bending stress, "
    "my i, mc i, bending formula, bending equation, "
    "maximum stress, stress",
    "shear stress": "transverse shear, shear formula, horizontal shear, stress, vq it, vq ib, "
    "jourawski",
    "max tensile stress": "tensile stress, tension",
    "max compressive stress": "compressive stress, compression",
    "shear flow": "nail spacing, bolt spacing, fastener, vq i",
}
_METHODS = {
    "integration": "double integration, direct integration, successive integration, "
    "differential equation",
    "load integration": "fourth order, successive integration, differential equation",
    "macaulay": "singularity, singularity function, discontinuity function, step function, "
    "bracket function, macaulay brackets, half range function, mcauley, clebsch, heaviside",
    "superposition": "superpose, standard cases, beam tables, deflection tables",
    "rigidized parts": "rigidised parts, rigidization, rigidisation",
    "moment area": "area moment, mohr",
    "compatibility": "force method, flexibility, consistent deformation, consistent displacement",
    "three moment": "clapeyron, three moment equation",
    "finite differences": "fdm, central differences, numerical method",
    "energy": "castigliano, work energy",
    "reciprocity": "maxwell, betti, reciprocal",
    "conjugate beam": "conjugate, elastic weights",
    "unit load": "virtual work, dummy load, virtual force, castigliano, energy",
}
_SETTINGS = {
    "us units": "us, imperial, customary, us customary, uscs, english units, american, "
    "kip, feet, foot, ft, inch, pound, lb, lbf, psi, ksi",
    "si units": "si, metric, kn, knm, newton, kilonewton, metre, meter, m, mm, mpa, gpa",
    "introductory": "easy, basic, beginner, simple, elementary, intro, level 1, difficulty 1",
    "standard": "medium, intermediate, moderate, level 2, difficulty 2",
    "demanding": "hard, difficult, advanced, challenging, tough, level 3, difficulty 3",
    "picture": "photo, photograph, image",
}
# Nothing but a problem's own words can show these.
WORDED = {
    "timber": "wood, wooden, lumber, glulam",
    "aluminium": "aluminum",
    "self weight": "own weight, dead load",
    "rigidity": "flexural rigidity, flexural stiffness, bending stiffness, ei",
    "modulus": "young modulus, youngs modulus, elastic modulus, modulus elasticity",
    "symmetry": "symmetric, symmetrical",
}
_FEATURES = (
    _STRUCTURES | _SUPPORTS | _LOADS | _QUESTIONS | _SECTIONS | _METHODS | _SETTINGS | WORDED
)

# Said of nearly any problem, or of the search itself.
_IDLE = (
    "beam problem question example exercise homework quiz exam tutorial practice method theorem "
    "principle technique approach rule law load support span end unit point find calculate "
    "compute determine solve show give want need looking something some any all about using use "
    "under over along in into as i me my we carrying carries subjected acting applied involving "
    "asks plus both one single only just its their where when what how students structure "
    "member length long whole full entire statically analysis calculation case shaped due via "
    "location locate position place value magnitude amount select choose most other another "
    "each every same different various type kind set work worked solution answer check obtain get "
    "estimate evaluate write given known unknown required left right between near across "
    "throughout through this these there be can should will do does than then also plain typical "
    "classic usual year undergraduate course class lecture theory effect "
    "variation resting sitting held having containing including combined together "
    "euler bernoulli like such more less per ask asking topic please"
)
IDLE_WORDS = frozenset(words_of(_IDLE))
IDLE_STEMS = frozenset(stems_of(_IDLE))
# Spelt rightly, though each is a slip away from a word that problems use.
NEVER_TYPOS = frozenset(
    words_of("string sprint share shell sheet slop scope mount movement trust truss contact tile")
)


def feature_named(key: str) -> str:
    """For a name in a template, such as `max_moment` or `moment-area`."""
    return key.replace("_", " ").replace("-", " ")


def _entries() -> Iterator[tuple[str, str]]:
    for feature, others in _FEATURES.items():
        yield from ((phrase, feature) for phrase in (feature, *others.split(",")))
    for name in (*RESULTS, *get_args(MethodName)):
        yield name, feature_named(name)
    for name, result in RESULTS.items():
        if name.startswith("max_") or name in ("contraflexure", "second_moment", "first_moment"):
            yield result.noun, feature_named(name)


@cache
def phrases() -> dict[Phrase, frozenset[str]]:
    """The features that each phrase, as stems, may mean."""
    meanings = defaultdict(set)
    for phrase, feature in _entries():
        if (stems := stems_of(phrase)) and not (len(stems) == 1 and stems[0] in IDLE_STEMS):
            meanings[stems].add(feature)
    return {stems: frozenset(features) for stems, features in meanings.items()}


@cache
def subject_words() -> frozenset[str]:
    return frozenset(word for phrase, _ in _entries() for word in words_of(phrase)) | IDLE_WORDS


@cache
def _by_first_stem() -> dict[str, list[Phrase]]:
    starting = defaultdict(list)
    for phrase in phrases():
        starting[phrase[0]].append(phrase)
    return dict(starting)


def longest_phrase(readings: Sequence[frozenset[str]], start: int) -> tuple[int, frozenset[str]]:
    """Its length and meanings, where each word may be read as any of several stems."""
    fitting = [
        phrase
        for first in readings[start]
        for phrase in _by_first_stem().get(first, ())
        if start + len(phrase) <= len(readings)
        and all(stem in readings[start + offset] for offset, stem in enumerate(phrase))
    ]
    length = max(map(len, fitting), default=0)
    return length, frozenset(f for each in fitting if len(each) == length for f in phrases()[each])


def features_mentioned(text: str) -> frozenset[str]:
    readings = [frozenset([stem]) for stem in stems_of(text)]
    found: set[str] = set()
    start = 0
    while start < len(readings):
        length, features = longest_phrase(readings, start)
        # "Stress" may be either kind, so it is no sign of one.
        found |= features if len(features) == 1 else set()
        start += length or 1
    return frozenset(found)
