"""Names the stage at which a line went wrong, and says what to look at. It gives no value."""

from grader.working.judging.claims import Claim
from grader.working.model import meanings
from grader.working.model.beam import Beam, Level
from grader.working.model.forms import Term
from grader.working.model.links import Fit
from grader.working.verdicts import Stage

_CURVE_STAGES: dict[Level, Stage] = {
    Level.SHEAR: "shear",
    Level.MOMENT: "moment",
    Level.CURVATURE: "curvature",
    Level.SLOPE: "slope",
    Level.DEFLECTION: "deflection",
}
_INTEGRATING = "Integrate a term at a time: raise the power, then divide by the new power."
_ADVICE: dict[Stage, str] = {
    "givens": "Check this against the values in the problem, and check the units.",
    "equilibrium": "Check that every load is counted, with its own size, lever arm and sense.",
    "shear": "Cut the beam, and add up the forces to the left of the cut, upward positive.",
    "moment": "Cut the beam, and check the size, lever arm and sign of each load on one side.",
    "curvature": "Check each term of the bending moment, and the sign that links it to curvature.",
    "slope": _INTEGRATING,
    "deflection": _INTEGRATING,
    "conditions": "This does not hold here. Look at what each support prevents, and where it is.",
    "constants": "Put the boundary condition into your curve again, and check each term's sign.",
    "values": "Check the formula or curve that you used, what you put into it, and the units.",
    "arithmetic": "The line starts well. Check the arithmetic and the units further along it.",
}
MIRRORED = (
    "This would hold with x measured from the right end. Here x runs from the left, "
    'unless a line says otherwise, such as "x from the right".'
)
ONE_STRETCH = (
    'This holds on only a part of the beam. Give its range, as in "for 0 < x < a", '
    "or add a Macaulay bracket for each load that starts further along."
)
WRONG_SIGN = "The size is right. Check the sign or the direction against the problem's convention."


def stage_of(claim: Claim, failing_side: int) -> Stage:
    found, level = claim.meanings(), claim.level
    if claim.span and level is not None:
        return _CURVE_STAGES[level]
    if all(isinstance(each, meanings.GivenValue) for each in found) and claim.has_subject and found:
        return "givens"
    if failing_side > 1 or not claim.has_subject or not found:
        return "arithmetic"
    if level is not None:
        is_statics = level <= Level.MOMENT
        return (
            _CURVE_STAGES[level] if is_statics else "conditions" if claim.is_condition else "values"
        )
    if any(isinstance(each, meanings.ConstantUnknown) for each in found):
        return "constants"
    is_reaction = any(isinstance(each, meanings.ReactionUnknown) for each in found)
    return "equilibrium" if is_reaction else "values"


def advice(stage: Stage, claim: Claim, fit: Fit | None, beam: Beam | None) -> str:
    if stage == "arithmetic" and not claim.has_subject:
        return "These are not equal. Check the arithmetic and the units."
    if stage == "equilibrium" and beam and not beam.is_determinate:
        return f"{_ADVICE[stage]} If it comes from a deflection, check that condition too."
    if not claim.span or fit is None or beam is None or not fit.misses:
        return _ADVICE[stage]
    if stage in ("slope", "deflection") and all(_is_constant(t, stage) for t in fit.misses):
        return "Look at the constants of integration: one is missing, or has the wrong value."
    starts = {term.start for term in fit.misses}
    if len(starts) > 1:
        return _ADVICE[stage]
    (start,) = starts
    point = next((name for name, at in beam.points.items() if at == start and name.isalpha()), None)
    where = f"the bracket that starts at {point}" if point else "the Macaulay brackets"
    if start == 0:
        where = "the terms outside the brackets" if "<" in claim.sides[-1].text else ""
    return f"Look at {where}. {_ADVICE[stage]}" if where else _ADVICE[stage]


def _is_constant(term: Term, stage: Stage) -> bool:
    return term.start == 0 and term.power <= (stage == "deflection")
