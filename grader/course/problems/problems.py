"""An instructor's own problems, version by version, with shared ones and the bank behind them."""

import re
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime
from difflib import get_close_matches
from typing import Literal

from sqlalchemy import Select, and_, func, select
from sqlalchemy.orm import defer

from grader.bank import BankEntry, bank
from grader.course.problems import sandbox_calls
from grader.course.problems.previews import Finding, inspect_source, source_text
from grader.course.problems.searching import bank_contents, version_contents
from grader.course.problems.shared import SharedVersion, shared_with
from grader.course.service.access import Actor, require_teacher
from grader.course.service.errors import Conflict, Fault, Invalid, NotFound
from grader.course.service.inputs import checked_line, storable
from grader.course.service.paging import FIRST_PAGE, Page, Paging
from grader.course.service.service import Service, Transaction
from grader.search.matching import ranked
from grader.store.base import new_id
from grader.store.tables import Person, ProblemVersion

ProblemOrigin = Literal["own", "shared", "bank"]

BANK = "bank"
PROBLEM_ID = re.compile(r"\w[\w .()+-]{0,99}")
_LAST_VERSION = 2**31 - 1


@dataclass(frozen=True)
class ProblemSummary:
    id: str
    origin: ProblemOrigin
    version: int | None
    """Unset for the bank as this release ships it."""
    title: str
    topic: str | None
    method: str | None
    difficulty: int | None
    created_at: datetime | None
    shared_by: str | None = field(default=None, kw_only=True)
    """The name of the colleague whose problem it is."""


@dataclass(frozen=True)
class Problem(ProblemSummary):
    source: str
    warnings: list[Finding]


def publish(service: Service, actor: Actor, problem_id: str, source: str | bytes) -> Problem:
    """Saves a new version, unless lint finds a fault. No assignment moves to it."""
    require_teacher(actor)
    if not PROBLEM_ID.fullmatch(problem_id) or problem_id.endswith(" "):
        raise Invalid(
            "An id has up to 100 letters, digits, hyphens, dots and spaces, such as tip-load-2.",
            field="id",
        )
    text = source_text(source)
    inspection = inspect_source(service, problem_id, text)
    faults = [finding for finding in inspection.findings if finding.severity == "fault"]
    if faults:
        first = faults[0]
        place = f"Line {first.line}: " if first.line else ""
        raise Invalid(
            f"The problem was not saved. {place}{first.message}",
            field="source",
            faults=[Fault(fault.message, "source", fault.line) for fault in faults],
        )
    about = {
        name: storable(value) if isinstance(value, str) else value
        for name, value in inspection.about.items()
    }
    with service.write() as tx:
        # Two saves at once take their version numbers in turn.
        tx.session.get_one(Person, actor.person_id, with_for_update={"key_share": True})
        latest = stored_version(tx, actor.person_id, problem_id)
        saved = ProblemVersion(
            owner=actor.person_id,
            problem=problem_id,
            version=latest.version + 1 if latest else 1,
            source=text,
            warnings=[asdict(finding) for finding in inspection.findings],
            created_at=tx.now,
            **about,
        )
        tx.session.add(saved)
        return stored_problem(saved)


def get_problem(
    service: Service, actor: Actor, problem_id: str, version: int | None = None
) -> Problem:
    """The caller's own problem of that id comes before a shared one, or the bank's."""
    require_teacher(actor)
    with service.read() as tx:
        own = stored_version(tx, actor.person_id, problem_id, version)
        if own is None and (shared := _shared_version(tx, actor.person_id, problem_id, version)):
            return Problem(
                **vars(_shared_summary(shared)), source=shared.latest.source, warnings=[]
            )
    if own is not None:
        return stored_problem(own)
    if version is not None or problem_id not in bank():
        raise NotFound("problem")
    entry = bank()[problem_id]
    return Problem(**vars(_bank_summary(entry)), source=_bank_source(entry), warnings=[])


def copy_problem(service: Service, actor: Actor, problem_id: str, new_problem_id: str) -> Problem:
    """The latest version, as a new problem of the caller's own."""
    source = get_problem(service, actor, problem_id).source
    with service.read() as tx:
        if stored_version(tx, actor.person_id, new_problem_id):
            raise Conflict(f"You already have a problem “{new_problem_id}”.")
    return publish(service, actor, new_problem_id, source)


def list_problems(
    service: Service,
    actor: Actor,
    *,
    search: str = "",
    topic: str | None = None,
    method: str | None = None,
    difficulty: int | None = None,
    origin: ProblemOrigin | None = None,
    paging: Paging = FIRST_PAGE,
) -> Page[ProblemSummary]:
    """The caller's own, then those shared with them, then the bank; or the best match first."""
    require_teacher(actor)
    search = checked_line(search, "search", required=False)
    with service.read() as tx:
        own = [(_summary(row), row) for row in tx.session.scalars(_latest_of(actor))]
        shared = [(_shared_summary(one), one.latest) for one in shared_with(tx, actor.person_id)]
        shipped = [(_bank_summary(entry), None) for entry in bank().values()]
        listed: dict[str, tuple[ProblemSummary, ProblemVersion | None]] = {}
        for summary, row in (*own, *shared, *shipped):
            if summary.id not in listed or summary.origin == origin:
                listed[summary.id] = summary, row
        contents = {
            name: version_contents(name, row) if row else bank_contents(name)
            for name, (_, row) in listed.items()
            if search
        }
    found = [listed[name][0] for name in (ranked(search, contents) if search else listed)]
    wanted = {"topic": topic, "method": method, "difficulty": difficulty, "origin": origin}
    return paging.cut(
        [
            problem
            for problem in found
            if all(not value or getattr(problem, name) == value for name, value in wanted.items())
        ]
    )


def list_versions(
    service: Service, actor: Actor, problem_id: str, paging: Paging = FIRST_PAGE
) -> Page[ProblemSummary]:
    """Newest first. A bank problem has none."""
    get_problem(service, actor, problem_id)
    query = _versions_of(actor.person_id, problem_id).options(defer(ProblemVersion.source))
    with service.read() as tx:
        return paging.cut([_summary(row) for row in tx.session.scalars(query)])


def problem_figure(service: Service, actor: Actor, problem_id: str) -> str:
    """SVG for the gallery; empty for a problem with no beam."""
    problem = get_problem(service, actor, problem_id)
    return sandbox_calls.sample_figure(service, problem.id, problem.source)


def author_of(actor: Actor) -> str:
    """Whose problems the actor may assign: nobody's, through a link that another made."""
    return actor.person_id if actor.can_teach else ""


def stored_version(
    tx: Transaction, owner: str, problem_id: str, version: int | None = None
) -> ProblemVersion | None:
    if not PROBLEM_ID.fullmatch(problem_id):
        return None
    query = _versions_of(owner, problem_id)
    if version is not None:
        if not 1 <= version <= _LAST_VERSION:
            return None
        query = query.where(ProblemVersion.version == version)
    return tx.session.scalar(query.limit(1))


def version_to_pin(
    tx: Transaction, owner: str, problem_id: str, version: int | None = None
) -> ProblemVersion:
    """The owner's problem, one shared with them, or a stored copy of the bank's. None changes."""
    if own := stored_version(tx, owner, problem_id, version):
        return own
    if shared := _shared_version(tx, owner, problem_id, version):
        return shared.latest
    if version is None and problem_id in bank():
        return _copy_of(tx, bank()[problem_id])
    shown = storable(problem_id)[:100]
    if version is not None:
        raise Invalid(f"You have no such version of “{shown}”.", field="version")
    own_ids = tx.session.scalars(
        select(ProblemVersion.problem).where(ProblemVersion.owner == owner).distinct()
    )
    near = get_close_matches(shown, [*own_ids, *bank()], n=1)
    suggestion = f" Did you mean “{near[0]}”?" if near else ""
    raise Invalid(f"There is no problem “{shown}”.{suggestion}", field="problems")


def stored_problem(row: ProblemVersion) -> Problem:
    warnings = [Finding(**warning) for warning in row.warnings]
    return Problem(**vars(_summary(row)), source=row.source, warnings=warnings)


def _shared_version(
    tx: Transaction, person_id: str, problem_id: str, version: int | None
) -> SharedVersion | None:
    """Only the latest is shared, since an earlier one may have been written in private."""
    found = shared_with(tx, person_id, problem_id) if PROBLEM_ID.fullmatch(problem_id) else []
    return next((each for each in found if version in (None, each.latest.version)), None)


def _copy_of(tx: Transaction, entry: BankEntry) -> ProblemVersion:
    source = _bank_source(entry)
    # The second turn finds the copy made by the first, or by a simultaneous request.
    while (latest := stored_version(tx, BANK, entry.id)) is None or latest.source != source:
        tx.session.execute(
            tx.service.database.insert(ProblemVersion)
            .values(
                id=new_id(),
                owner=BANK,
                problem=entry.id,
                version=latest.version + 1 if latest else 1,
                source=source,
                title=entry.title,
                topic=entry.topic,
                method=entry.method,
                difficulty=entry.difficulty,
                warnings=[],
                created_at=tx.now,
            )
            .on_conflict_do_nothing()
        )
    return latest


def _versions_of(owner: str, problem_id: str) -> Select[ProblemVersion]:
    return (
        select(ProblemVersion)
        .where(ProblemVersion.owner == owner, ProblemVersion.problem == problem_id)
        .order_by(ProblemVersion.version.desc())
    )


def _latest_of(actor: Actor) -> Select[ProblemVersion]:
    is_own = ProblemVersion.owner == actor.person_id
    latest = (
        select(ProblemVersion.problem, func.max(ProblemVersion.version).label("version"))
        .where(is_own)
        .group_by(ProblemVersion.problem)
        .subquery()
    )
    is_latest = and_(
        latest.c.problem == ProblemVersion.problem, latest.c.version == ProblemVersion.version
    )
    return (
        select(ProblemVersion)
        .options(defer(ProblemVersion.source))
        .join(latest, is_latest)
        .where(is_own)
        .order_by(ProblemVersion.problem)
    )


def _summary(row: ProblemVersion) -> ProblemSummary:
    origin: ProblemOrigin = "bank" if row.owner == BANK else "own"
    about = (row.title, row.topic, row.method, row.difficulty)
    return ProblemSummary(row.problem, origin, row.version, *about, row.created_at)


def _shared_summary(shared: SharedVersion) -> ProblemSummary:
    summary = _summary(shared.latest)
    return replace(summary, id=shared.id, origin="shared", shared_by=shared.owner_name)


def _bank_summary(entry: BankEntry) -> ProblemSummary:
    about = (entry.title, entry.topic, entry.method, entry.difficulty)
    return ProblemSummary(entry.id, "bank", None, *about, None)


def _bank_source(entry: BankEntry) -> str:
    return source_text(entry.path.read_bytes())
