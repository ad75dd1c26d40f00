"""The names that a template declares, and the reading of its formulas in them."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from grader.notation.dimensions import Dimension
from grader.notation.errors import NotationError
from grader.notation.reading.formulas import read_template_formula
from grader.notation.tree import Call, Name, Node, names_in, rebuilt, walk
from grader.results.entry import SIDES
from grader.results.rounding import ROUNDINGS
from grader.results.sections import FACES
from grader.results.table import RESULTS, result_calls
from grader.templates.advice.wording import formula_advice
from grader.templates.faults import Origin, TemplateFault

_NAME = re.compile(r"[^\W\d_]\w{0,39}")
_FIRST_FUNCTIONS = re.compile(
    r"(max_)?(shear|moment|slope|deflection)(_at)?|load|reaction(_moment)?|link_force|solve"
    r"|fd_(reaction|deflection)|tangential_deviation|strain_energy|shortening"
)
"""Those of the first release, which a bracket calls even if the template declares the name.

A declared name beats every later function, so that `area(b + c)` stays the product that it was.
"""


def check_name(name: str, origin: Origin, has_beam: bool) -> None:
    if not _NAME.fullmatch(name):
        raise TemplateFault(
            f"`{name[:60]}` cannot be a name: start with a letter, and use up to 40 letters, "
            "digits and underscores",
            origin,
        )
    if has_beam and name in ("x", *SIDES):
        raise TemplateFault(
            f"`{name}` has a meaning of its own in formulas; choose another name", origin
        )


@dataclass(frozen=True)
class NamedPoint:
    member: int
    name: str


@dataclass
class Names:
    """Filled in while a template is read."""

    has_beam: bool
    has_section: bool = False
    dimensions: dict[str, Dimension] = field(default_factory=dict)
    """Of each parameter, and each `let` read so far."""
    lets: dict[str, Node] = field(default_factory=dict)
    points: dict[str, NamedPoint] = field(default_factory=dict)
    """By every spelling that questions may use: `B`, or `AB.B`."""
    ambiguous: dict[str, list[str]] = field(default_factory=dict)
    """Bare names of points that several members have."""

    def read(self, text: str, origin: Origin, points: Collection[str] | None = None) -> Node:
        """`points` are a member's own; by default they are those that questions may use."""
        known = {*self.dimensions, *([*self.points, *self.ambiguous] if points is None else points)}
        if self.has_beam:
            known |= {"x", *SIDES}
        functions = [
            name
            for name in (*RESULTS, *ROUNDINGS, "solve")
            if name not in known or (f"{name}(" in text and _FIRST_FUNCTIONS.fullmatch(name))
        ]
        bare = {name for name in FACES if name not in known and f"{name}(" not in text}
        functions = [name for name in functions if name not in bare]
        faces = bare if self.has_section else set()
        try:
            node = read_template_formula(
                text, known.difference(functions) | faces, functions, singular=False
            )
        except NotationError as error:
            shown = text if len(text) <= 60 else text[:57] + "..."
            places = [*(self.points if points is None else points)]
            if meant := formula_advice(text, known, places):
                raise TemplateFault(f"`{shown}` cannot be read; {meant}", origin) from None
            advice = ""
            if text.count("(") != text.count(")"):
                advice = " Inside { } or [ ], put quotes round a formula that holds a comma."
            raise TemplateFault(f"in `{shown}`: {error.message}{advice}", origin) from None
        if not any(face in text for face in faces):
            return node
        # The top of a section is one of its results, though it is written with no brackets.
        return rebuilt(
            node, lambda n: Call(n.name, ()) if isinstance(n, Name) and n.name in faces else n
        )

    def opened(self, node: Node) -> Node:
        """The formula that a bare `let` stands for; any other formula as it is."""
        while isinstance(node, Name) and node.name in self.lets:
            node = self.lets[node.name]
        return node

    def unfolded(self, node: Node, opaque: Collection[str] = ()) -> list[Node]:
        """The formula, and that of every `let` that it uses, however indirectly."""
        found, seen = [node], set(opaque)
        for formula in found:
            for name in sorted(names_in(formula) - seen):
                seen.add(name)
                if name in self.lets:
                    found.append(self.lets[name])
        return found

    def used_by(self, node: Node, opaque: Collection[str] = ()) -> set[str]:
        return {name for formula in self.unfolded(node, opaque) for name in names_in(formula)}

    def uses_results(self, node: Node) -> bool:
        return any(result_calls(formula) for formula in self.unfolded(node))

    def solves(self, node: Node, opaque: Collection[str] = ()) -> bool:
        parts = (part for formula in self.unfolded(node, opaque) for part in walk(formula))
        return any(isinstance(part, Call) and part.function == "solve" for part in parts)

    def declare_points(self, members: Mapping[str, Collection[str]]) -> None:
        owners: dict[str, list[str]] = {}
        for index, (member, points) in enumerate(members.items()):
            for name in points:
                self.points[f"{member}.{name}" if member else name] = NamedPoint(index, name)
                owners.setdefault(name, []).append(f"{member}.{name}" if member else name)
        for name, spellings in owners.items():
            if len(spellings) == 1:
                self.points[name] = self.points[spellings[0]]
            else:
                self.ambiguous[name] = spellings
