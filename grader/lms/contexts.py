"""The course here that stands for each course in an LMS."""

from sqlalchemy import func, select

from grader.course.people.courses import add_course
from grader.course.service.service import Transaction
from grader.lms.protocol.messages import Launch
from grader.lms.schools import same_school
from grader.store.lms_tables import LtiContext, LtiTenant


def locked_context(tx: Transaction, tenant_id: str, launch: Launch) -> LtiContext:
    """Made at the first launch. The lock makes one course's launches happen in turn."""
    # A Canvas course keeps its work when the app is installed in it again.
    school = same_school(tx, tenant_id)
    known = (LtiContext.tenant_id.in_(school), LtiContext.lms_id == launch.context_id)
    current = (
        select(LtiContext)
        .where(*known, ~LtiContext.ended)
        .order_by(LtiContext.tenant_id != tenant_id, LtiContext.id)
        .with_for_update(key_share=True)
    )
    last_term = select(func.max(LtiContext.term)).where(*known)
    found = tx.session.scalar(current)
    if found is None:
        first_tenant = select(LtiTenant).where(LtiTenant.id.in_(school)).order_by(LtiTenant.id)
        tx.session.execute(first_tenant.limit(1).with_for_update(key_share=True))
        found = tx.session.scalar(current)
    if found is not None and tx.session.get_one(LtiTenant, found.tenant_id).enabled:
        return found
    term = tx.session.scalar(last_term)
    term = 0 if term is None else term + 1
    if found is None:
        course = add_course(tx, launch.context_title or "LMS course")
        found = LtiContext(lms_id=launch.context_id, course_id=course.id)
        tx.session.add(found)
    # One whose first deployment has been switched off moves, or its scores would wait for ever.
    found.tenant_id, found.term = tenant_id, term
    tx.session.flush()
    return found


def lock_context(tx: Transaction, context_id: str) -> LtiContext | None:
    return tx.session.get(LtiContext, context_id, with_for_update={"key_share": True})


def context_of_course(tx: Transaction, course_id: str) -> LtiContext | None:
    return tx.session.scalar(select(LtiContext).filter_by(course_id=course_id))
