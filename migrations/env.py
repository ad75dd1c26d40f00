"""Runs migrations on the connection that `grader.store.migrate` has locked."""

from alembic import context

from grader.store.base import Base

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=Base.metadata,
    render_as_batch=True,
    transactional_ddl=True,
)
with context.begin_transaction():
    context.run_migrations()
