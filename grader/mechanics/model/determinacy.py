"""What statics alone can answer, and the faults for a structure whose author gave no EI."""

from grader.mechanics.model.errors import MechanicsError, Mechanism
from grader.mechanics.model.structure import Member, Structure, Support, Thermal


def redundants(structure: Structure) -> int:
    """How many reactions of a stable structure are left over by the equations of equilibrium."""
    members, links = structure.members, structure.links
    supports = [support for member in members for support in member.supports]
    welds = [link for link in links if link.kind == "rigid"]
    unknowns = sum(each.holds("vertical") + each.holds("turn") for each in supports)
    unknowns += len(links) + len(welds)
    equations = sum(2 + len(member.hinges) for member in members)
    if any(member.direction != "right" for member in members):
        # Each welded body has one equation for its horizontal forces, if anything holds it so.
        unknowns += sum(each.holds("horizontal") for each in supports) + len(welds)
        equations += len(members) - _sliding_bodies(structure)
    return max(unknowns - equations, 0)


def _sliding_bodies(structure: Structure) -> int:
    """How many groups of welded members have nothing to hold them horizontally."""
    body_of = list(range(len(structure.members)))
    for link in structure.links:
        if link.kind == "rigid":
            old, new = body_of[link.first.member], body_of[link.second.member]
            body_of = [new if body == old else body for body in body_of]
    held = {
        body
        for body, member in zip(body_of, structure.members, strict=True)
        if any(support.holds("horizontal") for support in member.supports)
    }
    return len(set(body_of) - held)


def require_rigidity(structure: Structure, what: str) -> None:
    """For a result, such as "a deflection", that depends on how the structure bends."""
    if member := _without_rigidity(structure):
        raise MechanicsError(f"{what} depends on how the beam bends; {_advice(member)}")


def require_datum(structure: Structure, what: str) -> None:
    """For a result, such as "a slope", that changes when the beam moves as a rigid body."""
    if structure.floats:
        lack = f"so {what} has nothing to be measured from; ask for a `tangential_deviation`"
        if structure.is_on_ground:
            raise MechanicsError(f"the ground fixes neither the beam's height nor its tilt, {lack}")
        raise Mechanism(
            f"the beam is a mechanism: nothing holds it, {lack}, or add a support",
            (*structure.members[0].origin, "supports"),
        )


def require_known_forces(structure: Structure) -> None:
    """For a reaction, a shear force or a bending moment."""
    if _cancels_rigidity(structure):
        return
    if (member := _without_rigidity(structure)) and (count := redundants(structure)):
        raise MechanicsError(
            f"the structure is statically indeterminate to degree {count}, so its forces depend "
            f"on how it bends; {_advice(member)}"
        )


def _cancels_rigidity(structure: Structure) -> bool:
    """A uniform beam on supports that do not move has the same forces whatever its EI."""
    member = structure.members[0]
    if len(structure.members) > 1 or not member.awaits_section:
        return False
    return not any(isinstance(load, Thermal) for load in member.loads) and all(
        support == Support(support.kind, support.at) for support in member.supports
    )


def _without_rigidity(structure: Structure) -> Member | None:
    return next((member for member in structure.members if not member.has_rigidity), None)


def _advice(member: Member) -> str:
    return (
        f"give {f'member {member.name}' if member.name else 'the beam'} an `EI`, which may be a "
        "parameter with no value, such as {unit: kN*m^2}, or an `E` beside a cross-section"
    )
