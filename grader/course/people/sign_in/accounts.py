"""A person's own account: signing in with a password, and changing their details."""

from dataclasses import dataclass

from sqlalchemy import delete, update

from grader.course.people.people import (
    BY_HOLDER,
    EMAIL,
    add_identity,
    as_actor,
    email_of,
    find_person,
)
from grader.course.people.sign_in.credentials import LINK_KINDS, replace_password
from grader.course.people.sign_in.password_guesses import check_password, seconds_paused
from grader.course.people.sign_in.passwords import hash_password
from grader.course.service.access import Actor, require_whole_account
from grader.course.service.errors import Invalid, NotSignedIn
from grader.course.service.inputs import checked_email, checked_line, storable
from grader.course.service.service import Service, Transaction
from grader.store.tables import CourseMember, Credential, Identity, Person


@dataclass(frozen=True)
class Account:
    id: str
    name: str
    email: str | None
    has_password: bool
    can_teach: bool


def sign_in(service: Service, email: str, password: str) -> Actor:
    with service.read() as tx:
        person_id = _holder(tx, email)
    person = check_password(service, person_id, password)
    if person is None:
        raise NotSignedIn("That e-mail address and password do not match.")
    return as_actor(person)


def pause_left(service: Service, email: str) -> int:
    """Seconds until the account with this address takes a password again."""
    with service.read() as tx:
        person_id = _holder(tx, email)
        return seconds_paused(tx.session.get_one(Person, person_id), tx.now) if person_id else 0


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
    own_entries = update(CourseMember).where(
        CourseMember.person_id == actor.person_id, CourseMember.role == "instructor"
    )
    with service.write() as tx:
        if name is not None:
            name = checked_line(name, "name")
            tx.session.get_one(Person, actor.person_id).name = name
            tx.session.execute(own_entries.values(name=name))
        if email is not None:
            email = checked_email(email)
            _change_address(tx, actor, email)
            tx.session.execute(own_entries.values(email=email))
    return get_account(service, actor)


def set_password(service: Service, actor: Actor, new: str, current: str | None = None) -> None:
    """Ends every session of the person, the caller's too."""
    require_whole_account(actor)
    password_hash = hash_password(new)
    if get_account(service, actor).has_password and not check_password(
        service, actor.person_id, current or ""
    ):
        raise Invalid("That is not your current password.", field="current")
    with service.write() as tx:
        replace_password(tx, actor.person_id, password_hash)


def _holder(tx: Transaction, typed: str) -> str | None:
    return find_person(tx, EMAIL, storable(typed).strip().lower())


def _change_address(tx: Transaction, actor: Actor, email: str) -> None:
    # The form sends the address with every change of name.
    if email == email_of(tx, actor.person_id):
        return
    if add_identity(tx, EMAIL, email, actor.person_id, BY_HOLDER) != actor.person_id:
        raise Invalid("Another account has that e-mail address.", field="email")
    theirs = delete(Identity).filter_by(person_id=actor.person_id, scope=EMAIL)
    tx.session.execute(theirs.where(Identity.value != email))
    # An unused link may be lying in the old address's mailbox.
    unused = delete(Credential).where(Credential.kind.in_(LINK_KINDS))
    tx.session.execute(unused.where(Credential.person_id == actor.person_id))
