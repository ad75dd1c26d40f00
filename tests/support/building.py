"""Drives the builder without a browser."""

import yaml

from grader.builder.building import BARE_BEAM, build
from grader.builder.editing.items import TOOLS
from grader.builder.editing.sections import tiles
from grader.builder.edits import Edit


class Sheet:
    def __init__(self, source=BARE_BEAM):
        self.built = build(source)

    @property
    def source(self):
        return self.built.source

    @property
    def data(self):
        return yaml.load(self.source, yaml.BaseLoader)

    def refusal(self, *edit):
        before = self.source
        built = build(before, Edit(*edit))
        assert built.source == before
        return built.refusal

    def do(self, *edit):
        self.built = build(self.source, Edit(*edit))
        assert self.built.refusal is None
        return self

    def place(self, tool, *shares):
        return self.do("place", tool, "", " ".join(map(str, shares)))

    def tick(self, label):
        [offer] = (each for each in self.built.view.offers.values() if each.label == label)
        return self.do("tick", offer.id, "", "on")

    def set(self, name, **parts):
        """`name` is a field's label, or its parameter."""
        [field] = (f for f in self.built.view.fields if name in (f.label, f.parameter))
        for part, text in parts.items():
            self.do("value", field.id, part, str(text))
        return self


def any_edit(chance, view):
    """One that some control on the page could send."""

    def share():
        return str(chance.random())

    kinds = [
        [Edit("place", tool, "", f"{share()} {share()}") for tool in TOOLS],
        [Edit("move", i.id, key, share()) for i in view.items for key in i.places],
        [Edit("remove", item.id) for item in view.items],
        [
            Edit(action, f"point-{field.path[-1]}", "", share())
            for field in view.dimensions[1:]
            for action in ("move", "remove")
        ],
        [
            Edit("choose", item.id, which, option)
            for item in view.items
            for which, choice in item.choices.items()
            for option in choice.options
        ],
        [Edit("value", f.id, "mode", mode) for f in view.fields for mode in f.modes],
        [
            Edit("value", field.id, part, chance.choice(["3", "0.25", "0", "-2", "70", "", "2 ft"]))
            for field in view.fields
            for part in field.parts
        ],
        [Edit("section", "", "", tile) for tile in tiles()],
        [Edit("tick", offer, "", chance.choice(["on", "on", ""])) for offer in view.offers],
        [Edit("question", a.name, "form", "formula") for a in view.asked if a.form],
        [Edit("units", "", "", system) for system in ("SI", "US")],
        [
            Edit("word", key, "", text)
            for key in ("title", "statement")
            for text in ("", "It's #1: {L}, [or] “so”", "word " * 30, "two\n\n lines", "null")
        ],
    ]
    return chance.choice(chance.choice([kind for kind in kinds if kind]))
