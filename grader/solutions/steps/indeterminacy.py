"""The degree of indeterminacy: unknown reactions, less the equations that statics has for them."""

from grader.mechanics.model.support_kinds import Way
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage, listed
from grader.solutions.steps.working import Working

_REACTIONS: dict[Way, str] = {
    "vertical": "a vertical force",
    "turn": "a couple",
    "horizontal": "a horizontal force",
}


def count_redundants(work: Working) -> int:
    model, sheet = work.model, work.sheet
    every = [r for r in model.restraints + model.clear if model.is_frame or r.way != "horizontal"]
    sheet.step(
        "Count the unknowns",
        Stage.MOVEMENT,
        "Each movement that a support or a link holds brings one unknown, even if the support "
        "gives. Vertical loads on a level beam cause no horizontal force, so none is counted.",
    )
    places: dict[str, list[str]] = {}
    for restraint in every:
        noun = restraint.support.noun if restraint.support else "link"
        where = f"{noun} {work.where(restraint.spot)}"
        places.setdefault(where, []).append(_REACTIONS[restraint.way])
    rows = [[where, listed(forces), str(len(forces))] for where, forces in places.items()]
    sheet.table(["Support", "Applies", "Unknowns"], rows)
    sheet.step(
        "Count the equations",
        Stage.MOVEMENT,
        "A level member has two equations of equilibrium, for vertical forces and for moments, and "
        "a member of a frame has a third. Each internal hinge adds one, since the moment there is "
        "zero. The unknowns that are left over are the redundants.",
    )
    hinges = sum(len(bar.hinges) for bar in model.bars)
    left_over = len([r for r in work.equilibrium.redundants + model.clear if r in every])
    balance = len(every) - left_over - hinges
    if not every or balance < 2:
        sheet.say("The loads balance with no help from further supports, so none is left over.")
        return left_over
    from_hinges = f", and {hinges} from the hinge{'s' * (hinges > 1)}" if hinges else ""
    sheet.say(f"There are {len(every)} unknowns, with {balance} equations of balance{from_hinges}:")
    terms = [maths.whole(count) for count in (len(every), -balance, -hinges)]
    sheet.show(maths.letter("n"), maths.total(terms), maths.whole(left_over))
    return left_over
