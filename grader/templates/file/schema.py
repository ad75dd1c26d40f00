"""The schema of a template. It checks each file, and gives editors their JSON Schema."""

from typing import Annotated, Any, Literal

from pydantic import (
    BaseModel,
    ConfigDict,
    Discriminator,
    Field,
    StringConstraints,
    Tag,
    WithJsonSchema,
    model_validator,
)

from grader.mechanics.model.cross_section import ShapeName
from grader.mechanics.model.support_kinds import SupportName
from grader.templates import limits

MethodName = Literal[
    "integration",
    "load-integration",
    "macaulay",
    "superposition",
    "rigidized-parts",
    "moment-area",
    "compatibility",
    "three-moment",
    "finite-differences",
    "energy",
    "reciprocity",
    "conjugate-beam",
    "unit-load",
]
WarningCode = Literal[
    "rarely-met",
    "few-variants",
    "hardly-varies",
    "near-zero",
    "steep-slope",
    "equal-maxima",
    "mistake-passes",
    "unfit-method",
    "unstated-value",
    "shown-answer",
    "unfair-choice",
    "never-there",
    "cut-short",
    "decimal-comma",
    "range-subtracts",
]

FormulaText = Annotated[
    str,
    StringConstraints(max_length=limits.LONGEST_FORMULA),
    WithJsonSchema({"type": ["string", "number"]}),
]
AuthorText = Annotated[str, StringConstraints(max_length=limits.LONGEST_TEXT)]
RowLabel = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]
Pair = Annotated[list[FormulaText], Field(min_length=2, max_length=2)]


RolledNames = Annotated[list[RowLabel], Field(min_length=1, max_length=limits.MOST_ROLLED)]


def _one_or_list(value: Any) -> str:
    return "<list>" if isinstance(value, list) else "<one>"


Intensity = Annotated[
    Annotated[FormulaText, Tag("<one>")] | Annotated[Pair, Tag("<list>")],
    Discriminator(_one_or_list),
]


class TemplateSection(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _drop_empty_keys(cls, data: Any) -> Any:
        """`loads:` with nothing after it is the same as no `loads`."""
        if not isinstance(data, dict):
            return data
        known = {field.alias or name for name, field in cls.model_fields.items()}
        return {key: value for key, value in data.items() if value is not None or key not in known}


class Parameter(TemplateSection):
    """A range, a list of choices, labelled rows, or a unit alone for a symbol with no value."""

    min: FormulaText | None = None
    max: FormulaText | None = None
    step: FormulaText | None = None
    choices: list[FormulaText] | None = Field(None, min_length=1)
    rows: dict[RowLabel, dict[str, FormulaText]] | None = Field(None, min_length=1)
    sections: RolledNames | None = Field(
        None, description="Rolled sections, of which one is drawn."
    )
    unit: FormulaText | None = None
    shown: bool = Field(True, description="False for a value that the student must not be told.")


class SectionShape(TemplateSection):
    shape: ShapeName | None = None
    name: RowLabel | None = Field(None, description="A rolled section, or a parameter of them.")
    width: FormulaText | None = Field(None, description="Overall.")
    depth: FormulaText | None = Field(None, description="Overall.")
    web: FormulaText | None = Field(None, description="The thickness of each web.")
    flange: FormulaText | None = Field(None, description="The thickness of each flange.")
    diameter: FormulaText | None = Field(None, description="Outside.")
    thickness: FormulaText | None = Field(None, description="Of a tube's wall.")
    flip: bool = Field(False, description="Turns it upside down.")
    E: FormulaText | None = Field(None, description="The modulus of its own material.")


class SectionPart(SectionShape):
    bottom: FormulaText | None = Field(None, description="The height of its underside.")
    offset: FormulaText | None = Field(None, description="Of its centre line, to the right.")
    hole: bool = False


class CrossSection(SectionShape):
    """A shape with its sizes, a rolled section by name, or parts."""

    parts: list[SectionPart] | None = Field(None, min_length=1, max_length=limits.MOST_PARTS)
    moment: FormulaText | None = Field(None, description="With no beam. Sagging is positive.")
    shear: FormulaText | None = Field(None, description="With no beam.")


class Step(TemplateSection):
    """The rigidity, or the cross-section, from the step before as far as `to`."""

    to: FormulaText
    value: FormulaText | None = None
    cross_section: CrossSection | None = None


Rigidity = Annotated[
    Annotated[FormulaText, Tag("<one>")]
    | Annotated[list[Step], Field(min_length=1, max_length=limits.MOST_ITEMS), Tag("<list>")],
    Discriminator(_one_or_list),
]


class Support(TemplateSection):
    type: SupportName
    at: FormulaText | None = Field(None, description="Needed by all but the ground.")
    settlement: FormulaText | None = Field(None, description="Downward movement of its foot.")
    gap: FormulaText | None = Field(None, description="Clearance or slack; it then acts only up.")
    stiffness: FormulaText | None = Field(None, description="Of a spring of either kind.")
    rotational_stiffness: FormulaText | None = Field(None, description="Moment per radian.")
    rotation: FormulaText | None = Field(None, description="Of a fixed support; counterclockwise.")
    EA: FormulaText | None = Field(None, description="Of a post or a hanger.")
    height: FormulaText | None = Field(None, description="Of a post or a hanger.")
    alpha: FormulaText | None = Field(None, description="Its coefficient of thermal expansion.")
    temperature_change: FormulaText | None = Field(None, description="Of a post or a hanger.")
    when: FormulaText | None = Field(None, description="It is there only if this condition holds.")


class Load(TemplateSection):
    type: Literal["force", "couple", "distributed", "thermal"]
    at: FormulaText | None = None
    start: FormulaText | None = Field(None, alias="from", description="By default the left end.")
    to: FormulaText | None = Field(None, description="By default the right end.")
    down: Intensity | None = None
    up: Intensity | None = None
    right: FormulaText | None = Field(None, description="The horizontal part of a force.")
    left: FormulaText | None = None
    size: FormulaText | None = Field(None, description="Of a force that is given with `angle`.")
    angle: FormulaText | None = Field(None, description="Counterclockwise from the right.")
    clockwise: FormulaText | None = None
    counterclockwise: FormulaText | None = None
    top: FormulaText | None = Field(None, description="Temperature change of the top face.")
    bottom: FormulaText | None = Field(None, description="Temperature change of the bottom face.")
    alpha: FormulaText | None = None
    depth: FormulaText | None = None
    when: FormulaText | None = Field(None, description="It is there only if this condition holds.")


class Beam(TemplateSection):
    length: FormulaText
    EI: Rigidity | None = Field(None, description="Not needed while statics answers everything.")
    E: FormulaText | None = Field(None, description="With a cross-section, in place of EI.")
    cross_section: CrossSection | None = None
    EA: FormulaText | None = Field(None, description="Without it the member is axially rigid.")
    direction: Literal["right", "up", "down"] = "right"
    points: dict[str, FormulaText] = Field({}, max_length=limits.MOST_ITEMS)
    supports: list[Support] = Field([], max_length=limits.MOST_ITEMS)
    hinges: list[FormulaText] = Field([], max_length=limits.MOST_ITEMS)
    loads: list[Load] = Field([], max_length=limits.MOST_ITEMS)


class Link(TemplateSection):
    type: Literal["contact", "rigid"]
    between: Pair = Field(description="Two points, such as [AB.B, CD.C].")


class Mistake(TemplateSection):
    """A slip of the author's own, named when an answer matches its formula."""

    formula: FormulaText
    message: AuthorText
    id: Annotated[str, StringConstraints(pattern=r"^[a-z0-9][a-z0-9-]{0,59}$")] | None = None
    credit: float = Field(0, ge=0, le=1, description="The part of the marks that it earns.")


Conditions = Annotated[
    Annotated[FormulaText, Tag("<one>")]
    | Annotated[list[FormulaText], Field(min_length=1, max_length=20), Tag("<list>")],
    Discriminator(_one_or_list),
]
RightOptions = Annotated[
    Annotated[FormulaText, Tag("<one>")]
    | Annotated[list[FormulaText], Tag("<list>")]
    | Annotated[dict[str, Conditions], Tag("<mapping>")],
    Discriminator(lambda value: "<mapping>" if isinstance(value, dict) else _one_or_list(value)),
]
OptionText = Annotated[
    AuthorText, StringConstraints(min_length=1), WithJsonSchema({"type": ["string", "number"]})
]


class Question(TemplateSection):
    ask: FormulaText | None = Field(None, description="A formula for the answer.")
    sketch: Literal["shear", "moment", "slope", "deflection", "free-body"] | None = None
    conditions: Literal["boundary", "continuity", "all"] | None = None
    lightest: RolledNames | None = Field(None, description="Rolled sections to choose among.")
    such_that: list[FormulaText] | None = Field(
        None, min_length=1, max_length=20, description="What the lightest section must meet."
    )
    prompt: AuthorText | None = None
    unit: FormulaText | None = Field(None, description="Makes it a numeric question.")
    in_terms_of: list[FormulaText] | None = Field(None, description="Makes it a formula question.")
    units: Pair | None = Field(None, description="Force and length units of a formula's numbers.")
    over: Pair | None = Field(None, description="Where a function of x must hold.")
    tolerance: FormulaText = "1%"
    weight: float = Field(1, ge=0, le=1e6)
    size_only: bool = Field(False, description="Ignore the sign.")
    unit_required: bool = False
    significant_figures: int | None = Field(None, ge=1, le=12)
    mistakes: list[Mistake] = Field([], max_length=50)
    options: dict[str, OptionText] | None = Field(
        None, min_length=2, max_length=26, description="Makes it a choice: each id's text."
    )
    correct: RightOptions | None = Field(None, description="An id, ids, or each id's condition.")
    several: bool | None = Field(None, description="Whether to tick all that apply.")
    shuffle: bool = True
    hint: AuthorText | None = None
    explanation: AuthorText | None = Field(None, description="Shown in the worked solution.")
    when: FormulaText | None = Field(None, description="It is there only if this condition holds.")


class Picture(TemplateSection):
    """The author's own image, shown under the statement."""

    file: RowLabel = Field(description="A PNG, JPEG, GIF or WebP file beside the template.")
    alt: str = Field(max_length=2000, description="What it shows, for those who cannot see it.")
    replaces_figure: bool = Field(False, description="Leave out the figure of the structure.")


class TemplateFile(TemplateSection):
    """A beam-grader problem template."""

    format: Annotated[int, Field(ge=1)] = Field(1, description="The version of this format.")
    title: RowLabel | None = None
    topic: RowLabel | None = None
    difficulty: int | None = Field(None, ge=1, le=3)
    method: MethodName | None = Field(None, description="Picks the worked solution.")
    convention: Literal["up", "down"] = "up"
    parameters: dict[
        str,
        Annotated[
            Annotated[FormulaText, Tag("<one>")] | Annotated[Parameter, Tag("<mapping>")],
            Discriminator(lambda value: "<mapping>" if isinstance(value, dict) else "<one>"),
        ],
    ] = Field({}, max_length=limits.MOST_PARAMETERS)
    let: dict[str, FormulaText] = Field({}, max_length=limits.MOST_PARAMETERS)
    require: Annotated[
        Annotated[FormulaText, Tag("<one>")]
        | Annotated[list[FormulaText], Field(max_length=limits.MOST_PARAMETERS), Tag("<list>")],
        Discriminator(_one_or_list),
    ] = []
    statement: AuthorText | None = Field(None, description="Markdown, with $maths$ and {name}.")
    cross_section: CrossSection | None = Field(None, description="Of the whole structure.")
    picture: Picture | None = None
    picture_data: str | None = Field(None, description="The picture's file, in base64.")
    beam: Beam | None = None
    beams: dict[str, Beam] | None = Field(None, min_length=1, max_length=limits.MOST_MEMBERS)
    links: list[Link] = Field([], max_length=limits.MOST_ITEMS)
    questions: dict[Annotated[str, StringConstraints(min_length=1, max_length=64)], Question] = (
        Field(min_length=1, max_length=limits.MOST_QUESTIONS)
    )
    waive: dict[WarningCode, RowLabel] = Field({}, description="Lint warnings, each with a reason.")
