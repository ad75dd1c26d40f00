"""The rows that would be deleted along with one row, read from the tables' own foreign keys."""

from sqlalchemy import ColumnElement, or_, select

from grader.store.base import Base


def owned_rows(root: type[Base], row_id: str) -> dict[str, ColumnElement[bool]]:
    """By table name, the condition that picks them out. A new table needs nothing added here."""
    name = root.__tablename__
    owned: dict[str, ColumnElement[bool]] = {name: Base.metadata.tables[name].c.id == row_id}
    for table in Base.metadata.sorted_tables:
        links = [
            key.parent.in_(select(key.column).where(owned[key.column.table.name]))
            for key in table.foreign_keys
            if key.ondelete == "CASCADE" and key.column.table.name in owned
        ]
        if links:
            owned[table.name] = or_(*links)
    return owned
