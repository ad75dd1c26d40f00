"""Sharing a problem with a colleague, or with every instructor on the server."""

from dataclasses import dataclass

from sqlalchemy import ColumnElement, and_, delete, select

from grader.course.people.people import BY_HOLDER, EMAIL, email_of
from grader.course.problems.problems import stored_version
from grader.course.problems.shared import shared_id
from grader.course.service.access import Actor, require_teacher
from grader.course.service.errors import Invalid, NotFound
from grader.course.service.inputs import checked_id, checked_line
from grader.course.service.service import Service, Transaction
from grader.store.sharing_tables import ProblemShare
from grader.store.tables import Identity, Person


@dataclass(frozen=True)
class Colleague:
    id: str
    name: str
    email: str | None


@dataclass(frozen=True)
class Sharing:
    shared_as: str
    """The id by which others know the problem."""
    everyone: bool
    """Whether every instructor on the server has it."""
    colleagues: list[Colleague]


def get_sharing(service: Service, actor: Actor, problem_id: str) -> Sharing:
    with service.read() as tx:
        _require_own(tx, actor, problem_id)
        return _sharing(tx, actor, problem_id)


def share_with_colleague(
    service: Service, actor: Actor, problem_id: str, colleague: str
) -> Sharing:
    """`colleague` is an instructor's e-mail address, or their sharing code."""
    with service.write() as tx:
        _require_own(tx, actor, problem_id)
        colleague_id = _instructor(tx, checked_line(colleague, "colleague"))
        if colleague_id == actor.person_id:
            raise Invalid("That is you. Name a colleague.", field="colleague")
        return _set_share(tx, actor, problem_id, colleague_id, True)


def stop_sharing_with(service: Service, actor: Actor, problem_id: str, person_id: str) -> Sharing:
    """Their assignments keep the version that they pinned, and their copies stay theirs."""
    with service.write() as tx:
        _require_own(tx, actor, problem_id)
        return _set_share(tx, actor, problem_id, checked_id(person_id, "colleague"), False)


def share_with_everyone(service: Service, actor: Actor, problem_id: str, shared: bool) -> Sharing:
    with service.write() as tx:
        _require_own(tx, actor, problem_id)
        return _set_share(tx, actor, problem_id, None, shared)


def _require_own(tx: Transaction, actor: Actor, problem_id: str) -> None:
    require_teacher(actor)
    if stored_version(tx, actor.person_id, problem_id) is None:
        raise NotFound("problem")


def _instructor(tx: Transaction, address_or_code: str) -> str:
    wanted = address_or_code.lower()
    identity = tx.session.get(Identity, (EMAIL, wanted))
    # Anyone can type any address when joining a course, so that alone names nobody.
    is_vouched_for = identity is not None and identity.given_by != BY_HOLDER
    person = tx.session.get(Person, identity.person_id if identity and is_vouched_for else wanted)
    if person is None or not person.can_teach:
        raise Invalid(
            f"No instructor here is known as “{address_or_code}”. Check the address, or ask for "
            "the sharing code at the foot of their Problems page.",
            field="colleague",
        )
    return person.id


def _shares_of(actor: Actor, problem_id: str) -> ColumnElement[bool]:
    return and_(ProblemShare.owner_id == actor.person_id, ProblemShare.problem == problem_id)


def _set_share(
    tx: Transaction, actor: Actor, problem_id: str, colleague_id: str | None, shared: bool
) -> Sharing:
    # Two changes at once take turns, so that no share is stored twice.
    tx.session.get_one(Person, actor.person_id, with_for_update={"key_share": True})
    is_theirs = ProblemShare.colleague_id == colleague_id
    tx.session.execute(delete(ProblemShare).where(_shares_of(actor, problem_id), is_theirs))
    if shared:
        tx.session.add(
            ProblemShare(
                owner_id=actor.person_id,
                problem=problem_id,
                shared_as=shared_id(actor.person_id, problem_id),
                colleague_id=colleague_id,
            )
        )
        tx.session.flush()
    return _sharing(tx, actor, problem_id)


def _sharing(tx: Transaction, actor: Actor, problem_id: str) -> Sharing:
    rows = tx.session.execute(
        select(ProblemShare.colleague_id, Person.name)
        .outerjoin(Person, Person.id == ProblemShare.colleague_id)
        .where(_shares_of(actor, problem_id))
        .order_by(Person.name)
    ).all()
    return Sharing(
        shared_as=shared_id(actor.person_id, problem_id),
        everyone=any(person_id is None for person_id, _ in rows),
        colleagues=[Colleague(one, name, email_of(tx, one)) for one, name in rows if one],
    )
