"""A student's variant, and the submissions made to it."""

import json
from typing import Annotated, Any

from pydantic import ValidationError, ValidatorFunctionWrapHandler, WrapValidator
from pydantic_core import PydanticCustomError

from grader.course.attempts import answering, hints_and_solutions, submissions, variants
from grader.course.grading import failures
from grader.course.service.access import Actor
from grader.course.service.paging import Page
from grader.marking.answers import Preview
from grader.web.api.routing import Body, FoundOrMade, PageQuery, Query, Routes, service

routes = Routes("Variants")


def _with_one_fault(value: object, validate: ValidatorFunctionWrapHandler) -> Any:
    """In place of a fault for each type that the value might have had."""
    try:
        return validate(value)
    except ValidationError:
        raise PydanticCustomError("string_type", "Input should be a valid string") from None


_TEXT_EXPECTED = WrapValidator(_with_one_fault)
StudentName = Annotated[str | int | None, _TEXT_EXPECTED]


class VariantRequest(Body):
    problem: str
    student: StudentName = None
    """Any outside identifier, enrolled on first use. For instructors."""
    person_id: str | None = None
    """A member of the course, for staff. With neither, the variant is the caller's own."""
    practice: bool = False
    """Draw a fresh variant that does not count."""


class Answers(Body):
    answers: dict[str, Annotated[str | int | float | dict[str, Any] | None, _TEXT_EXPECTED]]
    """What was typed, by question. One left out, blank or null is not marked and costs nothing.
    A number, or a sketch's object, is taken as its JSON text."""
    edition: str | None = None
    """The variant's, when the answers were typed. By default, its present one."""

    def as_typed(self) -> dict[str, str]:
        return {
            name: answer if isinstance(answer, str) else json.dumps(answer)
            for name, answer in self.answers.items()
            if answer is not None
        }


class TypedText(Body):
    question: str
    text: str


class SubmissionHeaders(Query):
    idempotency_key: str | None = None
    """A request that repeats it, on the same variant, returns the first submission."""


class HintQuery(Query):
    question: str | None = None
    """The part to have hints for. By default, they are for the problem as a whole."""


class MethodQuery(Query):
    method: str | None = None
    """By default, the problem's own."""


@routes("POST /assignments/<assignment_id>/variants")
def draw_variant(
    actor: Actor, assignment_id: str, body: VariantRequest
) -> FoundOrMade[variants.VariantView]:
    """Get a student's variant of a problem

    The same student always gets the same one. It never holds an answer or the seed.
    """
    student = None if body.student is None else str(body.student)
    return FoundOrMade(
        *variants.draw_variant(
            service(), actor, assignment_id, body.problem, student, body.person_id, body.practice
        )
    )


@routes("GET /variants/<variant_id>")
def get_variant(actor: Actor, variant_id: str) -> variants.VariantView:
    """Read a variant, with its attempts left and its score"""
    return variants.get_variant(service(), actor, variant_id)


@routes("POST /variants/<variant_id>/preview")
def preview_answer(actor: Actor, variant_id: str, body: TypedText) -> Preview:
    """See how an answer would be read, using no attempt"""
    return answering.preview_answer(service(), actor, variant_id, body.question, body.text)


@routes("GET /variants/<variant_id>/draft")
def read_draft(actor: Actor, variant_id: str) -> answering.DraftView:
    """Read what was typed and not submitted"""
    return answering.read_draft(service(), actor, variant_id)


@routes("PUT /variants/<variant_id>/draft")
def save_draft(actor: Actor, variant_id: str, body: Answers) -> answering.DraftView:
    """Keep typed answers without submitting them"""
    return answering.save_draft(service(), actor, variant_id, body.as_typed(), body.edition)


@routes("PATCH /variants/<variant_id>/draft")
def change_draft(actor: Actor, variant_id: str, body: Answers) -> answering.DraftView:
    """Keep some typed answers, and leave the rest of the draft as it is

    A blank answer is taken out of the draft.
    """
    answers = body.as_typed()
    return answering.save_draft(service(), actor, variant_id, answers, body.edition, merge=True)


@routes("POST /variants/<variant_id>/submissions", 202)
def submit(
    actor: Actor, variant_id: str, body: Answers, headers: SubmissionHeaders
) -> submissions.SubmissionView:
    """Submit answers

    The reply comes once the submission is committed. Read the submission to get its marks.
    """
    answers = body.as_typed()
    return submissions.submit(
        service(), actor, variant_id, answers, headers.idempotency_key, body.edition
    )


@routes("GET /variants/<variant_id>/submissions")
def list_submissions(
    actor: Actor, variant_id: str, query: PageQuery
) -> Page[submissions.SubmissionView]:
    """List a variant's submissions, newest first"""
    return submissions.list_submissions(service(), actor, variant_id, query.paging)


@routes("GET /submissions/<submission_id>")
def get_submission(actor: Actor, submission_id: str) -> submissions.SubmissionView:
    """Read a submission and its marks"""
    return submissions.get_submission(service(), actor, submission_id)


@routes("POST /submissions/<submission_id>/retry", 202)
def retry_submission(actor: Actor, submission_id: str) -> submissions.SubmissionView:
    """Queue a failed submission again"""
    return failures.retry(service(), actor, submission_id)


@routes("GET /courses/<course_id>/failed-submissions")
def list_failed(actor: Actor, course_id: str, query: PageQuery) -> Page[failures.FailedSubmission]:
    """List the submissions that could not be marked"""
    return failures.list_failed(service(), actor, course_id, query.paging)


@routes("GET /variants/<variant_id>/hints")
def shown_hints(actor: Actor, variant_id: str, query: HintQuery) -> hints_and_solutions.Hints:
    """Read the hints shown so far"""
    return hints_and_solutions.shown_hints(service(), actor, variant_id, query.question)


@routes("POST /variants/<variant_id>/hints")
def next_hint(actor: Actor, variant_id: str, query: HintQuery) -> hints_and_solutions.Hints:
    """Show one more hint"""
    return hints_and_solutions.next_hint(service(), actor, variant_id, query.question)


@routes("GET /variants/<variant_id>/solution")
def get_solution(
    actor: Actor, variant_id: str, query: MethodQuery
) -> hints_and_solutions.ReleasedSolution:
    """Read the worked solution, once it is released"""
    return hints_and_solutions.solution(service(), actor, variant_id, query.method)


@routes("GET /variants/<variant_id>/key")
def get_key(actor: Actor, variant_id: str) -> hints_and_solutions.AnswerKey:
    """Read a variant's answers and seed, as staff"""
    return hints_and_solutions.answer_key(service(), actor, variant_id)
