"""Limits on guessing: at passwords, over however many accounts, and at a test's access code."""

from grader.course.exams import starting
from grader.course.people.sign_in import accounts
from grader.course.service.access import Actor
from grader.course.service.errors import NotSignedIn
from grader.course.service.service import Service
from grader.web import limits


def sign_in(service: Service, email: str, password: str, *, on_page: bool = False) -> Actor:
    """The page also pauses an address with no account, so as not to tell who has one."""
    address = limits.client_address()
    target = f"{address} {email.strip().lower()[:255]}"
    crowded = limits.FAILED_SIGN_INS.wait(address)
    paused = limits.PAUSES.wait(target) if on_page else 0
    if crowded or paused:
        # Several pauses can hold at once, and only the longest is the true wait.
        wait = max(crowded, paused, accounts.pause_left(service, email))
        raise (limits.FAILED_SIGN_INS if crowded else limits.PAUSES).refusal(wait)
    try:
        return accounts.sign_in(service, email, password)
    except NotSignedIn:
        limits.FAILED_SIGN_INS.count(address)
        if on_page:
            _count_guess(target)
        raise


def start_test(
    service: Service,
    actor: Actor,
    assignment_id: str,
    student: str | None = None,
    person_id: str | None = None,
    access_code: str = "",
) -> starting.Started:
    if access_code and (wait := limits.WRONG_CODES.wait(actor.person_id)):
        raise limits.WRONG_CODES.refusal(wait)
    try:
        return starting.start(service, actor, assignment_id, student, person_id, access_code)
    except starting.WrongCode:
        if access_code:
            limits.WRONG_CODES.count(actor.person_id)
        raise


def _count_guess(target: str) -> None:
    """The pause runs from the last guess, as an account's own does."""
    limits.GUESSES.count(target)
    if limits.GUESSES.wait(target):
        limits.PAUSES.count(target)
