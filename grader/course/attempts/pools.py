"""Which of an assignment's problems each student has, where some are drawn from pools."""

import hashlib
from collections.abc import Collection, Sequence

from sqlalchemy import select

from grader.course.attempts.student_work import IS_BEGUN
from grader.course.rules.problem_list import assigned_in_order, pools_of
from grader.course.scoring.scores import chunks
from grader.course.service.service import Service, Transaction
from grader.store.tables import AssignedProblem, IssuedVariant, PoolDraw


def dealt(
    tx: Transaction, assignment_id: str, person_ids: Collection[str]
) -> dict[str, list[AssignedProblem]]:
    """Each person's problems, in order. It stores nothing, and gives what `deal` would store."""
    assigned = assigned_in_order(tx, assignment_id)
    pools = pools_of(assigned)
    if not pools:
        return {person_id: list(assigned) for person_id in person_ids}
    begun, stored = _begun(tx, assignment_id, person_ids), _stored(tx, assigned, person_ids)

    def claim(one: AssignedProblem, person_id: str) -> tuple[bool, bool, bytes]:
        pair = (one.id, person_id)
        # The row's id is random and never shown, so nobody can foresee a draw.
        return pair not in begun, pair not in stored, hashlib.sha256(repr(pair).encode()).digest()

    hands = {}
    for person_id in person_ids:
        drawn = {
            one.id
            for pool in pools
            for one in sorted(pool, key=lambda one: claim(one, person_id))[: pool[0].pool_draw]
        }
        hands[person_id] = [one for one in assigned if one.pool is None or one.id in drawn]
    return hands


def deal(
    service: Service, assignment_id: str, person_ids: Collection[str]
) -> dict[str, list[AssignedProblem]]:
    """As `dealt`, and stores the draws, so that a pool may grow without changing them."""
    with service.read() as tx:
        hands = dealt(tx, assignment_id, person_ids)
        pooled = {one.id: one for hand in hands.values() for one in hand if one.pool is not None}
        stored = _stored(tx, list(pooled.values()), person_ids) if pooled else set()
    missing = [
        {"assigned_problem_id": one.id, "person_id": person_id}
        for person_id, hand in hands.items()
        for one in hand
        if one.id in pooled and (one.id, person_id) not in stored
    ]
    if missing:
        with service.write() as tx:
            still_there = select(AssignedProblem.id).where(AssignedProblem.id.in_(pooled))
            kept = set(tx.session.scalars(still_there.with_for_update(read=True)))
            if rows := [row for row in missing if row["assigned_problem_id"] in kept]:
                insert = service.database.insert(PoolDraw).on_conflict_do_nothing()
                tx.connection.execute(insert, rows)
    return hands


def _begun(
    tx: Transaction, assignment_id: str, person_ids: Collection[str]
) -> set[tuple[str, str]]:
    query = select(IssuedVariant.assigned_problem_id, IssuedVariant.person_id).where(
        IssuedVariant.assignment_id == assignment_id, IssuedVariant.practice_number == 0, IS_BEGUN
    )
    return {
        (assigned_id, person_id)
        for some in chunks(list(person_ids))
        for assigned_id, person_id in tx.session.execute(
            query.where(IssuedVariant.person_id.in_(some))
        )
    }


def _stored(
    tx: Transaction, assigned: Sequence[AssignedProblem], person_ids: Collection[str]
) -> set[tuple[str, str]]:
    query = select(PoolDraw.assigned_problem_id, PoolDraw.person_id).where(
        PoolDraw.assigned_problem_id.in_([one.id for one in assigned])
    )
    return {
        (assigned_id, person_id)
        for some in chunks(list(person_ids))
        for assigned_id, person_id in tx.session.execute(query.where(PoolDraw.person_id.in_(some)))
    }
