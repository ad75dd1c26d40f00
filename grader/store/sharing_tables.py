"""Who may use and copy another instructor's problem."""

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from grader.store.base import Base, new_id


class ProblemShare(Base):
    __tablename__ = "problem_shares"

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    owner_id: Mapped[str] = mapped_column(ForeignKey("people.id", ondelete="CASCADE"), index=True)
    problem: Mapped[str]
    shared_as: Mapped[str] = mapped_column(index=True)
    """The id by which others know the problem."""
    colleague_id: Mapped[str | None] = mapped_column(
        ForeignKey("people.id", ondelete="CASCADE"), index=True
    )
    """Unset for every instructor on the server."""
