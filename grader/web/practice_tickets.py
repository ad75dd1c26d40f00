"""The id of a practice problem, and the limits on practice.

The id is the problem's ticket, signed for one person. So nobody chooses a seed, and every new
problem is counted.
"""

from dataclasses import astuple

from flask import current_app
from itsdangerous import BadData, URLSafeSerializer

from grader.course.exams.outside_help import require_no_running_test
from grader.course.problems import topic_practice
from grader.course.problems.topic_practice import PracticeTicket
from grader.course.service.access import Actor
from grader.course.service.errors import NotFound
from grader.course.service.service import Service
from grader.generator.wish import Wish
from grader.web.limits import Limit

NEW_PROBLEMS = Limit("new practice problems", 12)
CHECKS = Limit("practice answers and solutions", 40)


def issue(service: Service, actor: Actor, wish: Wish) -> str:
    require_no_running_test(service, actor)
    NEW_PROBLEMS.spend(actor.person_id)
    return id_of(actor, topic_practice.new_ticket(service, wish))


def id_of(actor: Actor, ticket: PracticeTicket) -> str:
    return _signer(actor).dumps(astuple(ticket))


def ticket_of(actor: Actor, practice_id: str) -> PracticeTicket:
    try:
        wish, seed, digest = _signer(actor).loads(practice_id)
    except BadData:
        raise NotFound("practice problem") from None
    return PracticeTicket(Wish(*wish), seed, digest)


def ticket_for_checking(actor: Actor, practice_id: str) -> PracticeTicket:
    ticket = ticket_of(actor, practice_id)
    require_no_running_test(current_app.extensions["service"], actor)
    CHECKS.spend(actor.person_id)
    return ticket


def _signer(actor: Actor) -> URLSafeSerializer:
    return URLSafeSerializer(current_app.config["SECRET_KEY"], f"practice {actor.person_id}")
