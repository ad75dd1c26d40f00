"""Regrades, run to their end in a classroom."""

from grader.course.regrading import regrades


def preview(room, assignment, **options):
    started = regrades.start_regrade(room.service, room.instructor, assignment, "tip", **options)
    room.run_jobs()
    return regrades.get_regrade(room.service, room.instructor, started.id)


def confirm(room, regrade):
    regrades.confirm_regrade(room.service, room.instructor, regrade.id)
    room.run_jobs()
    return regrades.get_regrade(room.service, room.instructor, regrade.id)


def regrade_to(room, variant, source=None, **options):
    """Returns the variant as it then is."""
    if source is not None:
        room.save_problem("tip", source)
    done = confirm(room, preview(room, variant.assignment_id, **options))
    assert (done.status, done.skipped) == ("applied", 0)
    return room.variant(variant)


def edited(source, *changes):
    """With each (old, new) made, every one of which must apply."""
    for old, new in changes:
        assert old in source, old
        source = source.replace(old, new)
    return source
