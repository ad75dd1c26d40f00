"""A practice problem for the walks over every route, which is drawn only once."""

from functools import cache

from grader.course.problems.generating import digest
from grader.course.problems.topic_practice import PracticeTicket
from grader.generator.generate import generate_for_practice
from grader.generator.wish import Wish
from grader.web import practice_tickets


@cache
def _ticket():
    wish = Wish("cantilever", difficulty=1)
    return PracticeTicket(wish, 1, digest(generate_for_practice(wish, 1)))


def practice_id(app, person):
    with app.app_context():
        return practice_tickets.id_of(person, _ticket())
