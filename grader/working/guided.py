"""Guided steps for a student who cannot start. Each box is checked as a line of working."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import assert_never

from grader.mechanics.model.structure import Thermal
from grader.results.table import RESULTS, result_calls
from grader.variants.values import VariantValues
from grader.working.checker import judged
from grader.working.judging.judge import Judge
from grader.working.limits import check_size
from grader.working.model.beam import Beam, Hold, Level
from grader.working.model.facts import Facts
from grader.working.reading.clauses import read_line
from grader.working.reading.symbols import CURVE_LETTERS
from grader.working.reading.typeset import typeset
from grader.working.verdicts import CheckedLine, GuidedStep

_MOST_REACTIONS = 12
_BRACKETS = "Write <x - a> for a term that starts at a."


def guided_steps(variant: VariantValues) -> list[GuidedStep]:
    """None for a structure of several members, or where a question solves for a given."""
    return _steps(Judge(variant))


def check_steps(
    variant: VariantValues, answers: Mapping[str, str], counting: Collection[str] = ()
) -> dict[str, CheckedLine]:
    """A result for each box that is filled in. Raises `WorkingTooLongError` and `KeyError`."""
    check_size(list(answers.values()))
    judge = Judge(variant, counting)
    judge.take_usual_constants()
    steps = {step.id: step for step in _steps(judge)}
    for name in answers.keys() - steps.keys():
        raise KeyError(f"there is no step `{name}`")
    filled = [step for step in steps.values() if answers.get(step.id, "").strip()]
    lines = [step.line(answers[step.id]) for step in filled]
    # `judged` is lazy, so the judge stands just after each step as its result is looked at.
    return {
        step.id: _unless_unfinished(step, line, result, judge)
        for step, line, result in zip(filled, lines, judged(judge, lines), strict=True)
    }


def _steps(judge: Judge) -> list[GuidedStep]:
    beam = judge.facts.beam
    if beam is None or judge.is_stand_in or len(beam.holds) > _MOST_REACTIONS:
        return []
    if Level.MOMENT not in beam.curves:
        return []
    labels = (
        (step, read_line(f"{step.subject} =", judge.lexicon, None))
        for step in _in_order(judge.facts, beam)
    )
    return [replace(s, subject_html=typeset(line)) if s.subject else s for s, line in labels]


def _in_order(facts: Facts, beam: Beam) -> Iterator[GuidedStep]:
    """Statics gives a determinate beam's reactions at once. Any other's come last."""
    reactions = [_reaction(hold, beam) for hold in beam.holds]
    moment = f"Cut the beam at x from the left end, and write the bending moment. {_BRACKETS}"
    is_moved = Level.SLOPE in beam.curves and (not beam.is_determinate or _asks_movement(facts))
    if beam.is_determinate:
        yield from reactions
    else:
        names = ", ".join(step.subject for step in reactions)
        moment += f" Statics alone cannot give the reactions, so leave them as unknowns: {names}."
    if not is_moved:
        shear = f"Cut the beam at x from the left end, and write the shear force. {_BRACKETS}"
        yield GuidedStep("shear", shear, "V(x)", "curve")
    yield GuidedStep("moment", moment, "M(x)", "curve")
    if is_moved:
        yield from _integration(facts, beam)
    if not beam.is_determinate:
        yield from reactions


def _integration(facts: Facts, beam: Beam) -> Iterator[GuidedStep]:
    loads = facts.scope.structure.members[0].loads
    is_heated = any(isinstance(load, Thermal) for load in loads)
    is_uniform = "EI" in facts.givens and beam.rigidity is not None
    has_two_constants = is_uniform and not beam.hinges and not facts.givens.keys() & {"C1", "C2"}
    if has_two_constants:
        bending = "M" if beam.upward > 0 else "−M"
        law = f"EI y″ = {bending}" + (", with EI times the thermal curvature added" * is_heated)
        once = f"Integrate once, from {law}. Call the constant C1."
        yield GuidedStep("slope", once, "EIy'", "curve")
        yield GuidedStep("deflection", "Integrate again. Call the new constant C2.", "EIy", "curve")
    if any(hold.is_rigid for hold in beam.holds):
        prompt = "Write what the supports prevent, like y(...) = ... or y'(...) = ..., with commas."
        yield GuidedStep("conditions", prompt, "", "conditions")
    if has_two_constants:
        for name in ("C2", "C1") if beam.hold(0.0, turns=False) else ("C1", "C2"):
            yield GuidedStep(name, f"Use the conditions to find {name}.", name, "value")


def _asks_movement(facts: Facts) -> bool:
    template = facts.template
    asks = (question.ask for question in template.questions.values())
    calls = (c for ask in asks for f in template.names.unfolded(ask) for c in result_calls(f))
    return any(RESULTS[call.function].order >= RESULTS["slope"].order for call in calls)


def _reaction(hold: Hold, beam: Beam) -> GuidedStep:
    point = next(name for name, at in beam.points.items() if at == hold.at)
    is_named = not (point[0] == "S" and point[1:].isdigit())
    where = point if is_named else f"support {point[1:]}, counting from the left"
    subject = f"{'M' if hold.turns else 'R'}_{point}"
    if hold.turns:
        return GuidedStep(subject, f"Find the fixing moment at {where}.", subject, "value")
    return GuidedStep(subject, f"Find the reaction at {where}, upward positive.", subject, "value")


def _unless_unfinished(
    step: GuidedStep, line: str, result: CheckedLine, judge: Judge
) -> CheckedLine:
    """A true line need not be the step that was asked for: `R_A = R_A` is true."""
    if result.verdict not in ("correct", "follows"):
        return result
    last = read_line(line, judge.lexicon, None).clauses[0].sides[-1]
    own = [symbol for symbol in last.symbols.values() if not symbol.is_given]
    match step.takes:
        case "value":
            is_done, advice = all(each.head in "Ll" for each in own), "Now work it out to a value."
        case "curve":
            functions = (each for each in own if each.head in CURVE_LETTERS and not each.subscript)
            is_done = not any(each.head != "w" for each in functions)
            advice = "Now write it out in terms of x."
        case "conditions":
            assert judge.facts.beam is not None
            rigid = (hold for hold in judge.facts.beam.holds if hold.is_rigid)
            needed = {(Level.SLOPE if h.turns else Level.DEFLECTION, h.at) for h in rigid}
            is_done, advice = needed <= judge.beliefs.places, "Another condition is needed."
        case _:
            assert_never(step.takes)
    unfinished = replace(result, verdict="unchecked", message=f"That holds. {advice}")
    return result if is_done else unfinished
