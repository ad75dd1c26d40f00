"""The course here that stands for each course in an LMS."""

from sqlalchemy import func, select

from grader.course.courses import add_course
from grader.course.service import Transaction
from grader.lms.protocol.messages import Launch
from grader.store.lms_tables import LtiContext, LtiTenant


def locked_context(tx: Transaction, tenant_id: str, launch: Launch) -> LtiContext:
    """Made at the first launch. The lock makes one course's launches happen in turn."""
    names = {"tenant_id": tenant_id, "lms_id": launch.context_id}
    current = select(LtiContext).filter_by(**names, ended=False).with_for_update(key_share=True)
    if found := tx.session.scalar(current):
        return found
    tx.session.get_one(LtiTenant, tenant_id, with_for_update={"key_share": True})
    if found := tx.session.scalar(current):
        return found
    last_term = tx.session.scalar(select(func.max(LtiContext.term)).filter_by(**names))
    course = add_course(tx, launch.context_title or "LMS course")
    term = 0 if last_term is None else last_term + 1
    context = LtiContext(**names, term=term, course_id=course.id)
    tx.session.add(context)
    tx.session.flush()
    return context


def lock_context(tx: Transaction, context_id: str) -> LtiContext | None:
    return tx.session.get(LtiContext, context_id, with_for_update={"key_share": True})


def context_of_course(tx: Transaction, course_id: str) -> LtiContext | None:
    return tx.session.scalar(select(LtiContext).filter_by(course_id=course_id))
