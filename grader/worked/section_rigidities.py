"""The steps that find a beam's flexural rigidity from its cross-section."""

from grader.mechanics.exact.scalars import exact
from grader.notation.dimensions import LENGTH, RIGIDITY, STRESS
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage
from grader.variants.sections import geometry_of
from grader.worked.part_working import PartWorking

_LEAD = "Multiply the modulus of elasticity by the second moment of area."
_TRANSFORMED = " For a transformed section, take the modulus of the material it was turned into."


def show_section_rigidities(lesson: PartWorking) -> None:
    """No hint shows this working, since the second moment may be an answer."""
    scope, sheet = lesson.scope, lesson.sheet
    rigidities = {}
    for step in (step for beam in scope.template.beams for step in beam.sections):
        if geometry := geometry_of(step, scope.geometries):
            modulus = scope.value(step.E) if step.E else geometry.section.modulus
            if modulus is not None:
                second_moment = lesson.sections.of(geometry).section.second_moment
                rigidities[geometry, modulus] = second_moment
    if not rigidities:
        return
    is_composite = any(geometry.is_composite for geometry, _ in rigidities)
    sheet.step("Flexural rigidity", Stage.ANSWER, _LEAD + _TRANSFORMED * is_composite)
    small, every = lesson.sections.write, list(scope.geometries.values())
    for (geometry, modulus), second_moment in rigidities.items():
        name = maths.letter("EI", every.index(geometry) + 1 if len(every) > 1 else "")
        factors = small.quantity(exact(modulus), STRESS), small.quantity(second_moment, LENGTH**4)
        value = lesson.write.quantity(exact(modulus) * second_moment, RIGIDITY)
        sheet.show(name, maths.times(*factors), value)
