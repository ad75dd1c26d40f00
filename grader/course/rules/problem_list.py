"""An assignment's problems in order, and the pools that they form."""

from collections import defaultdict
from collections.abc import Sequence

from sqlalchemy import select

from grader.course.service.service import Transaction
from grader.store.tables import AssignedProblem


def assigned_in_order(tx: Transaction, assignment_id: str) -> Sequence[AssignedProblem]:
    query = select(AssignedProblem).where(AssignedProblem.assignment_id == assignment_id)
    return tx.session.scalars(query.order_by(AssignedProblem.position)).all()


def pools_of(assigned: Sequence[AssignedProblem]) -> list[list[AssignedProblem]]:
    pools: dict[int, list[AssignedProblem]] = defaultdict(list)
    for one in assigned:
        if one.pool is not None:
            pools[one.pool].append(one)
    return list(pools.values())
