"""New problems for an instructor, with the layout drawn. None is stored until it is kept."""

import hashlib
import secrets
from dataclasses import asdict, dataclass
from functools import lru_cache
from typing import Any

from grader.course.problems import problems
from grader.course.problems.previews import LARGEST_SEED
from grader.course.service.access import Actor, require_teacher
from grader.course.service.errors import Busy, Conflict, Invalid, NotFound
from grader.course.service.inputs import check_range, storable
from grader.course.service.sandbox import Overran, Sandbox
from grader.course.service.sandbox_queue import SandboxLane
from grader.course.service.service import Service
from grader.generator.wish import ImpossibleWish, Wish

_TASKS = "grader.course.problems.generator_tasks"


@dataclass(frozen=True)
class GeneratedProblem:
    id: str
    """A name to save it under, which differs for each template."""
    title: str
    seed: int
    source: str


def checked_wish(**options: Any) -> Wish:
    """An option that is blank is left to be drawn."""
    try:
        return Wish(**{name: value for name, value in options.items() if value not in (None, "")})
    except ImpossibleWish as error:
        raise Invalid(storable(str(error)).replace("`", "'"), field=error.field) from None


def new_seed() -> int:
    """Short enough to note down."""
    return secrets.randbelow(10**6)


def generate_problem(
    service: Service, actor: Actor, wish: Wish, seed: int | None = None
) -> GeneratedProblem:
    require_teacher(actor)
    seed = new_seed() if seed is None else seed
    check_range(seed, "seed", 0, LARGEST_SEED)
    return _generated(service.sandbox, wish, seed, service.settings.preview_seconds)


def keep_problem(service: Service, actor: Actor, wish: Wish, seed: int) -> problems.Problem:
    """Keeping it again adds no version, which would bury any edits made since."""
    generated = generate_problem(service, actor, wish, seed)
    try:
        return problems.get_problem(service, actor, generated.id)
    except NotFound:
        return problems.publish(service, actor, generated.id, generated.source)


def digest(source: str) -> str:
    return hashlib.sha256(source.encode()).hexdigest()[:8]


def run_task(
    sandbox: Sandbox, task: str, arguments: dict[str, Any], seconds: float, lane: SandboxLane | None
) -> dict[str, Any]:
    try:
        reply = sandbox.run(f"{_TASKS}:{task}", arguments, seconds, lane)
    except Overran:
        raise Busy("The server is too busy just now. Try again shortly.") from None
    if reply.get("findings"):
        raise Conflict("This problem could not be worked. Ask for another.", code="faulty-problem")
    return reply


# The page shows a problem, and then keeps it or opens it.
@lru_cache(maxsize=128)
def _generated(sandbox: Sandbox, wish: Wish, seed: int, seconds: float) -> GeneratedProblem:
    reply = run_task(sandbox, "template", {"wish": asdict(wish), "seed": seed}, seconds, None)
    title, source = reply["title"], reply["source"]
    beam = title.partition(" with ")[0].lower().replace(" ", "-")
    return GeneratedProblem(f"{beam}-{digest(source)}", title, seed, source)
