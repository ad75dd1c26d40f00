"""A question that is answered by placing the unknown reactions on the bare beam."""

from collections.abc import Iterator
from html import escape
from typing import Any

from sympy import Expr, S

from grader.figures import inline
from grader.figures.annotation import point_name
from grader.figures.description import listed
from grader.figures.lettering import plain
from grader.marking.free_body import NOUNS, BodyPlace, FreeBodyKey
from grader.mechanics.model.structure import Concentrated
from grader.mechanics.model.support_kinds import Way
from grader.notation.dimensions import LENGTH
from grader.questions.kind import AnswerWorking, Kind
from grader.questions.one_beam import OneBeam, number, require_one_beam, shown_unknowns
from grader.solutions.sheet.document import Stage, sentence
from grader.templates.faults import TemplateFault
from grader.templates.file import schema
from grader.templates.names import Names
from grader.templates.questions import Question
from grader.variants.values import VariantValues
from grader.wording.prompts import Asker

_WAYS: tuple[Way, ...] = ("vertical", "horizontal", "turn")
_MOST_PLACES = 24
_LEAD = (
    "Take each support away, and put in its place one unknown for each movement that it stops: a "
    "force where it stops the beam moving, and a couple where it stops it turning. Either sense "
    "will do, since a wrong guess only makes the value negative."
)


class FreeBody(Kind[FreeBodyKey]):
    name = "free-body"
    written_with = ("sketch",)
    may_have = ()

    def fits(self, entry: schema.Question) -> bool:
        return entry.sketch == self.name

    def read(self, question: Question, entry: schema.Question, names: Names) -> Question:
        return question

    def key(self, question: Question, variant: VariantValues) -> FreeBodyKey:
        require_one_beam(question, variant, "a free-body diagram is")
        beam = OneBeam(variant)
        places = tuple(_place(beam, n, at) for n, at in enumerate(_positions(beam), 1))
        if not any(place.needed for place in places):
            message = "no support acts at a point of this beam, so there is no reaction to place"
            raise TemplateFault(message, question.origin)
        if len(places) > _MOST_PLACES:
            message = f"this beam has {len(places)} key points, and a free body {_MOST_PLACES}"
            raise TemplateFault(f"{message} at most", question.origin)
        return FreeBodyKey(places)

    def prompt(self, question: Question, asker: Asker) -> str:
        return "Complete the free-body diagram of the whole beam with its unknown reactions."

    def notes(self, question: Question, key: FreeBodyKey, asker: Asker) -> Iterator[str]:
        yield "The loads stay as in the figure. Either sense of an arrow is right."

    def box(self, key: FreeBodyKey) -> dict[str, Any]:
        places = [{"id": p.id, "name": p.name, "hinge": p.is_hinge} for p in key.places]
        return {"layout": {"places": places}}

    def answer_html(self, key: FreeBodyKey) -> str:
        held = (f"at {p.name}, {_reactions(p.needed)}" for p in key.places if p.needed)
        text = "; ".join(held)
        return escape(f"A{text[1:]}.")

    def answer_fields(self, key: FreeBodyKey) -> dict[str, Any]:
        return {"text": key.model_answer}

    def printed(self, key: FreeBodyKey) -> tuple[str, dict[str, Any]]:
        return key.model_answer, {"reactions": {p.id: p.needed for p in key.places if p.needed}}

    def work(self, question: Question, working: AnswerWorking) -> Expr:
        key, sheet = self.key(question, working.variant), working.sheet
        sheet.step("Replace each support by its reactions", Stage.ANSWER, _LEAD)
        for place in (each for each in key.places if each.support):
            subject = f"The {place.support} at {place.name}"
            text = f"{subject} gives {_reactions(place.needed)}." if place.needed else ""
            if place.optional:
                can = "It can also give" if text else f"{subject} can give"
                text += f" {can} {_reactions(place.optional)}, which is zero here."
            sheet.say(escape(text.strip()))
        working.conclude(sentence(self.answer_html(key)))
        return S.Zero

    def faults(self, question: Question, variant: VariantValues) -> Iterator[tuple[str, str]]:
        return shown_unknowns(question, variant)


def _reactions(ways: list[str]) -> str:
    return listed([f"a {NOUNS[way]}" for way in ways])


def _positions(beam: OneBeam) -> list[float]:
    member = beam.member
    loaded = [load.at for load in member.loads if isinstance(load, Concentrated)]
    found = [*(support.at for support in member.supports), *member.hinges, *loaded]
    positions: list[float] = []
    for at in sorted([0.0, beam.length, *beam.points.values(), *map(number, found)]):
        if not positions or not beam.is_at(at, positions[-1]):
            positions.append(at)
    return positions


def _place(beam: OneBeam, index: int, at: float) -> BodyPlace:
    member = beam.member
    pairs = zip(member.supports, beam.scope.analysis.members[0].reactions, strict=True)
    here = [(support, r.touching) for support, r in pairs if beam.is_at(number(support.at), at)]
    held = [way for way in _WAYS if any(support.holds(way) for support, _ in here)]
    needed = [
        way
        for way in held
        if any(support.holds(way) and touches for support, touches in here)
        and (way != "horizontal" or beam.scope.structure.is_pushed_sideways)
    ]
    return BodyPlace(
        id=beam.point(at) or str(index),
        name=_name(beam, at),
        needed=list(needed),
        optional=[way for way in held if way not in needed],
        support=" and ".join(dict.fromkeys(support.noun for support, _ in here)),
        is_hinge=any(beam.is_at(number(hinge), at) for hinge in member.hinges),
    )


def _name(beam: OneBeam, at: float) -> str:
    if point := beam.point(at):
        return plain(point_name(point))
    if beam.is_at(at, 0) or beam.is_at(at, beam.length):
        return "the right end" if at else "the left end"
    formula = beam.formula(at) if beam.is_symbolic else None
    return f"x = {beam.amount(at, LENGTH) if formula is None else plain(inline.formula(formula))}"
