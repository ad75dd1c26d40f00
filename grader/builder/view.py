"""All that the builder's page shows of a template."""

from dataclasses import dataclass

from grader.builder.editing import asking
from grader.builder.editing.items import Item, items_of
from grader.builder.editing.sections import Stiffness, section_path, stiffness_of
from grader.builder.editing.values import ValueField, is_plain, value_field
from grader.builder.model.amounts import System, system_of
from grader.builder.model.draft import Draft
from grader.builder.model.layout import Layout

WORDS = ("title", "statement", "topic", "difficulty", "method", "convention")

_SHOWN = {
    (): (*WORDS, "format", "parameters", "require", "cross_section", "beam", "questions"),
    ("beam",): ("length", "EI", "E", "cross_section", "points", "supports", "hinges", "loads"),
}


@dataclass(frozen=True)
class View:
    draft: Draft
    system: System
    layout: Layout | None
    """None for a frame, or a problem with no beam."""
    items: list[Item]
    dimensions: list[ValueField]
    """The length, and the position of each point between the ends."""
    stiffness: Stiffness | None
    other_values: list[ValueField]
    offers: dict[str, asking.Offer]
    asked: list[asking.Asked]

    @property
    def fields(self) -> list[ValueField]:
        of_items = (field for item in self.items for field in item.fields)
        of_section = self.stiffness.fields if self.stiffness else []
        return [*self.dimensions, *of_items, *of_section, *self.other_values]

    @property
    def ticked(self) -> set[str]:
        return {each.offer.id for each in self.asked if each.offer}

    @property
    def kept(self) -> list[str]:
        """The keys that have no control here."""
        keys = [
            k for path, shown in _SHOWN.items() for k in self.draft.mapping(*path) if k not in shown
        ]
        parameters = self.draft.mapping("parameters")
        return keys + [name for name in parameters if self.draft.get("parameters", name, "rows")]

    @property
    def next_step(self) -> str | None:
        """What a new problem needs before there is anything to preview."""
        if self.asked:
            return None
        groups = {item.group for item in self.items}
        if self.layout and not groups & {"supports", "loads"}:
            return "Give the beam its supports, and the problem will appear here."
        if self.layout and "loads" not in groups:
            return "Put a load on the beam, and the problem will appear here."
        return "Tick what to ask, and the answers and the solution will appear here."


def view_of(draft: Draft) -> View:
    layout = Layout(draft) if draft.get("beam") else None
    dimensions = []
    if layout:
        dimensions = [value_field(draft, ("beam", "length"), "Length", "length")]
        dimensions += [
            value_field(draft, ("beam", "points", s.ref), f"Left end to {s.ref}", "position")
            for s in layout.stations
            if s.is_named and not s.is_end
        ]
        unplaced = [name for name in draft.mapping("beam", "points") if not layout.at(name)]
        dimensions += [
            value_field(draft, ("beam", "points", name), f"Left end to {name}", "position")
            for name in unplaced
        ]
    has_section = layout or (draft.get(*section_path(draft)) and not draft.get("beams"))
    offers = asking.offers_for(draft, layout) if not draft.get("beams") else {}
    view = View(
        draft=draft,
        system=system_of(draft),
        layout=layout,
        items=items_of(draft, layout) if layout else [],
        dimensions=dimensions,
        stiffness=stiffness_of(draft) if has_section else None,
        other_values=[],
        offers=offers,
        asked=asking.asked_in(draft, offers),
    )
    shown = {field.parameter for field in view.fields}
    for name, entry in draft.mapping("parameters").items():
        if name not in shown and is_plain(entry):
            view.other_values.append(value_field(draft, ("parameters", name), "Parameter"))
    return view
