"""A person's own account: signing in with a password, and changing their details."""

from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import delete, update

from grader.course.access import Actor, require_whole_account
from grader.course.credentials import replace_password
from grader.course.errors import Invalid, NotSignedIn, TooManyTries
from grader.course.inputs import checked_email, checked_line, storable
from grader.course.passwords import hash_password, password_matches
from grader.course.people import EMAIL, add_identity, as_actor, email_of, find_person
from grader.course.service import Service
from grader.store.tables import Identity, Member, Person

GUESSES_BEFORE_PAUSE = 10
PAUSE = timedelta(minutes=5)


@dataclass(frozen=True)
class Account:
    id: str
    name: str
    email: str | None
    has_password: bool
    can_teach: bool


def sign_in(service: Service, email: str, password: str) -> Actor:
    with service.read() as tx:
        person_id = find_person(tx, EMAIL, storable(email).strip().lower())
    person = _check_password(service, person_id, password)
    if person is None:
        raise NotSignedIn("That e-mail address and password do not match.")
    return as_actor(person)


def get_account(service: Service, actor: Actor) -> Account:
    with service.read() as tx:
        person = tx.session.get_one(Person, actor.person_id)
        has_password = person.password_hash is not None
        return Account(
            person.id, person.name, email_of(tx, person.id), has_password, actor.can_teach
        )


def update_account(
    service: Service, actor: Actor, *, name: str | None = None, email: str | None = None
) -> Account:
    require_whole_account(actor)
    # A student's entry on a roster is the instructor's to change.
    own_entries = update(Member).where(
        Member.person_id == actor.person_id, Member.role == "instructor"
    )
    with service.write() as tx:
        if name is not None:
            name = checked_line(name, "name")
            tx.session.get_one(Person, actor.person_id).name = name
            tx.session.execute(own_entries.values(name=name))
        if email is not None:
            email = checked_email(email)
            tx.session.execute(
                delete(Identity).where(
                    Identity.person_id == actor.person_id, Identity.scope == EMAIL
                )
            )
            if add_identity(tx, EMAIL, email, actor.person_id) != actor.person_id:
                raise Invalid("Another account has that e-mail address.", field="email")
            tx.session.execute(own_entries.values(email=email))
    return get_account(service, actor)


def set_password(service: Service, actor: Actor, new: str, current: str | None = None) -> None:
    """Ends every session of the person, the caller's too."""
    require_whole_account(actor)
    password_hash = hash_password(new)
    if get_account(service, actor).has_password and not _check_password(
        service, actor.person_id, current or ""
    ):
        raise Invalid("That is not your current password.", field="current")
    with service.write() as tx:
        replace_password(tx, actor.person_id, password_hash)


def _check_password(service: Service, person_id: str | None, password: str) -> Person | None:
    person = _count_guess(service, person_id) if person_id else None
    if not password_matches(person.password_hash if person else None, password):
        return None
    with service.write() as tx:
        tx.session.execute(update(Person).where(Person.id == person_id).values(failed_sign_ins=0))
    return person


def _count_guess(service: Service, person_id: str) -> Person:
    """Counted before it is checked, so that guesses sent together cannot pass the limit."""
    with service.write() as tx:
        person = tx.session.get_one(Person, person_id, with_for_update={"key_share": True})
        if person.failed_sign_in_at is None or tx.now - person.failed_sign_in_at > PAUSE:
            person.failed_sign_ins = 0
        if person.failed_sign_ins >= GUESSES_BEFORE_PAUSE:
            raise TooManyTries("Too many wrong passwords. Wait five minutes, then try again.")
        person.failed_sign_ins += 1
        person.failed_sign_in_at = tx.now
        return person
