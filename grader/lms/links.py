"""The stored links of each LMS, and the choice of those that carry scores."""

from sqlalchemy import delete, select, update

from grader.course.scoring.scores import totals
from grader.course.service.service import Transaction
from grader.lms import outbox
from grader.lms.protocol import vocabulary as lti
from grader.lms.protocol.messages import Gradebook
from grader.store.lms_tables import LtiContext, LtiLink, LtiScore, queue_scores
from grader.store.tables import Assignment, IssuedVariant


def find_link(tx: Transaction, context: LtiContext, lms_id: str) -> LtiLink | None:
    return tx.session.scalar(select(LtiLink).filter_by(context_id=context.id, lms_id=lms_id))


def other_links(tx: Transaction, assignment_id: str, lms_id: str) -> list[LtiLink]:
    query = select(LtiLink).where(LtiLink.assignment_id == assignment_id, LtiLink.lms_id != lms_id)
    return list(tx.session.scalars(query))


def record_link(
    tx: Transaction,
    context: LtiContext,
    assignment: Assignment,
    lms_id: str,
    title: str,
    gradebook: Gradebook,
) -> LtiLink:
    link = find_link(tx, context, lms_id)
    repointed = link is not None and link.assignment_id != assignment.id
    if link is not None and repointed:
        _repoint(tx, link, assignment, gradebook)
    if link is None:
        link = LtiLink(context_id=context.id, lms_id=lms_id, title="", assignment_id=assignment.id)
        tx.session.add(link)
        tx.session.flush()
    link.title = title or link.title
    before = (link.graded, link.column_url)
    _choose_column(tx, link, gradebook)
    if link.graded and (repointed or (link.graded, link.column_url) != before):
        _start_reporting(tx, assignment)
        outbox.send_afresh(tx, link)
        queue_scores(tx.session, assignment.id, None, tx.now)
    return link


def retry_for(tx: Transaction, assignment_id: str, person_id: str) -> None:
    """A launch shows that the LMS has this student and this link, so a refusal may be over."""
    if totals(tx, assignment_id, [person_id]):
        queue_scores(tx.session, assignment_id, [person_id], tx.now)


def stop_grading(tx: Transaction, link: LtiLink) -> None:
    link.graded = False
    link.outages, link.outage, link.paused_until = 0, None, None
    tx.session.execute(delete(LtiScore).filter_by(link_id=link.id))


def _repoint(tx: Transaction, link: LtiLink, assignment: Assignment, gradebook: Gradebook) -> None:
    """The link's rows stay, so that each grade sent for the old work is replaced or taken back."""
    link.assignment_id = assignment.id
    if gradebook.column_url not in (None, link.column_url):
        # The new column holds nothing of ours.
        stop_grading(tx, link)
    rows = update(LtiScore).filter_by(link_id=link.id)
    tx.session.execute(rows.values(sent_submitted_at=None))


def _start_reporting(tx: Transaction, assignment: Assignment) -> None:
    if not assignment.reports_scores:
        assignment.reports_scores = True
        # Makes a job that read the assignment before now start again, and so write the outbox.
        variants = update(IssuedVariant).filter_by(assignment_id=assignment.id)
        tx.session.execute(variants.values(revision=IssuedVariant.revision + 1))


def _choose_column(tx: Transaction, link: LtiLink, gradebook: Gradebook) -> None:
    # What a launch leaves out is kept: some LMSs tell instructors less than students.
    if gradebook.columns_url:
        link.columns_url, link.scopes = gradebook.columns_url, list(gradebook.scopes)
    if gradebook.declined:
        link.column_url, link.column_named = None, False
        stop_grading(tx, link)
        return
    others = [other for other in other_links(tx, link.assignment_id, link.lms_id) if other.graded]
    if gradebook.column_url is None:
        may_list = {lti.COLUMN_SCOPE, lti.READ_COLUMN_SCOPE} & set(link.scopes)
        # A second link to the same work, as in a Canvas module, needs no second column.
        link.graded = link.graded or bool(link.columns_url and may_list and not others)
        return
    link.column_url, link.column_named = gradebook.column_url, True
    link.graded = all(other.column_url != link.column_url for other in others)
    for other in others:
        if other.column_url is None:
            stop_grading(tx, other)
