"""The figure of a structure."""

from dataclasses import replace

from grader.figures.annotation import annotate
from grader.figures.canvas import Canvas, Figure
from grader.figures.caption import draw_caption
from grader.figures.description import describe, place_of
from grader.figures.dimension_lines import draw_dimension_lines
from grader.figures.labeller import Labeller
from grader.figures.members import MemberDrawing
from grader.figures.placement import PlacedBar
from grader.figures.rows import rows_of
from grader.figures.scene import Scene
from grader.figures.stacking import arrange, draw_joints, is_drawn_apart
from grader.mechanics.model.structure import Structure
from grader.mechanics.queries import Convention


def draw_structure(
    structure: Structure,
    sample: Structure | None = None,
    labeller: Labeller | None = None,
    *,
    title: str = "The structure and its loads",
    convention: Convention | None = None,
    dimensions: bool = True,
    rigidity: bool = True,
) -> Figure:
    """Draws any structure, such as one case of a superposition or a free body.

    A structure with symbols needs `sample`, its twin in numbers, for the geometry. The axes are
    drawn when there is a `convention`.
    """
    scene = annotate(structure, sample or structure, labeller or Labeller())
    if not dimensions:
        scene = replace(scene, bars=tuple(replace(bar, distances=()) for bar in scene.bars))
    return draw_scene(scene, title, convention, rigidity)


def draw_scene(
    scene: Scene, title: str, convention: Convention | None, rigidity: bool = True
) -> Figure:
    return scene_canvas(scene, convention, rigidity).figure(title, describe(scene, rigidity))


def scene_canvas(scene: Scene, convention: Convention | None, rigidity: bool = True) -> Canvas:
    """For a figure that has more to come under the structure."""
    peak_intensity = max(
        (abs(value) for bar in scene.bars for s in bar.spreads for value in s.intensities),
        default=0.0,
    )
    members = arrange(scene, peak_intensity)
    rows = [members]
    if len(members) == 1 and members[0].bar.is_level:
        whole = members[0]
        rows = [
            [replace(whole, bar=part, shift=(-whole.x(part.start), 0.0))]
            for part in rows_of(whole.bar, whole.scales[0])
        ]
    canvas = Canvas()
    for row in rows:
        if canvas.boxes:
            trial = Canvas()
            _draw_row(trial, scene, row, peak_intensity, rigidity)
            drop = canvas.bounds().bottom - trial.bounds().top + 18
            row = [replace(placed, shift=(placed.shift[0], drop)) for placed in row]
        _draw_row(canvas, scene, row, peak_intensity, rigidity)
    draw_caption(canvas, _caption(scene, rows, rigidity), convention, left=0)
    return canvas


def _draw_row(
    canvas: Canvas, scene: Scene, members: list[PlacedBar], peak_intensity: float, rigidity: bool
) -> None:
    first_box = len(canvas.boxes)
    drawing = MemberDrawing(canvas, members, peak_intensity)
    drawing.draw()
    draw_joints(canvas, members, scene.joints)
    drawing.label(rigidities=rigidity and scene.common_rigidity is None)
    draw_dimension_lines(canvas, members, canvas.bounds(first_box))


def _caption(scene: Scene, rows: list[list[PlacedBar]], rigidity: bool) -> list[str]:
    labels = "\n".join(text for row in rows for placed in row for text in placed.bar.labels())
    items = [given for given in scene.givens if given not in labels]
    common = scene.common_rigidity
    if rigidity and common and not any(item.startswith(f"{common} = ") for item in items):
        items.insert(0, f"{common} throughout" if " = " in common else f"{common} constant")
    items += _heating_notes(scene)
    if scene.bars[0].is_on_ground:
        items.append("the ground pushes up uniformly")
    for joint in scene.joints:
        if joint.kind == "contact":
            named = scene.bars[joint.first].station(joint.first_at).names
            where = f" at {named[0]}" if named else ""
            items.append(f"the contact{where} passes only a vertical force")
            if is_drawn_apart(rows[0], joint):
                items.append("a dashed line joins points that touch but are drawn apart")
    is_schematic = any(bar.schematic for bar in scene.bars)
    is_distorted = any(scale.is_distorted for scale in rows[0][0].scales)
    if scene.has_stand_ins or (is_distorted and not is_schematic):
        items.append("not to scale")
    if len(rows) > 1:
        bar = scene.bars[0]
        drawn = {distance for row in rows for distance in row[0].bar.distances}
        items += [
            f"{place_of(bar, distance.start)} to {place_of(bar, distance.end)}: {distance.label}"
            for distance in bar.distances
            if distance not in drawn
        ]
        items.append("each row resumes at the last point of the row above")
    return list(dict.fromkeys(items))


def _heating_notes(scene: Scene) -> list[str]:
    heated = [(bar, heating) for bar in scene.bars for heating in bar.heatings]
    differ = len({(heating.depth, heating.alpha) for _, heating in heated}) > 1
    notes = []
    for bar, heating in heated:
        where = f" from {place_of(bar, heating.start)} to {place_of(bar, heating.end)}" * differ
        notes.append(f"depth {heating.depth}{where}")
        if differ or not any(f": {heating.alpha}" in given for given in scene.givens):
            notes.append(f"expansion coefficient {heating.alpha}{where}")
    return [*notes, "temperatures are changes, linear through the depth"] if heated else []
