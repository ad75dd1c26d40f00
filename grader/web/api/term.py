"""Copying, archiving, exporting and deleting a course."""

from grader.course.people.courses import CourseView
from grader.course.service.access import Actor
from grader.course.term import copying, ending, exporting
from grader.web.api.routing import Body, Download, Query, Routes, service

routes = Routes("Term")


class CourseCopy(Body):
    title: str
    shift_days: int = 0
    """Every date moves by this many days, and keeps its hour on the course's clock."""
    time_zone: str | None = None
    """That clock, and the copy's zone. By default the course's own, or UTC if it has none."""


class Confirmation(Query):
    confirm: str = ""
    """The course's title."""


@routes("POST /courses/<course_id>/copies", 201)
def copy_course(actor: Actor, course_id: str, body: CourseCopy) -> CourseView:
    """Copy a course's assignments to a new course, with no students or work"""
    return copying.copy_course(service(), actor, course_id, **dict(body))


@routes("POST /courses/<course_id>/archive")
def archive_course(actor: Actor, course_id: str) -> CourseView:
    """Archive a course, so that it can be read and takes no more work"""
    return ending.set_archived(service(), actor, course_id, True)


@routes("DELETE /courses/<course_id>/archive")
def restore_course(actor: Actor, course_id: str) -> CourseView:
    """Bring a course back from the archive"""
    return ending.set_archived(service(), actor, course_id, False)


@routes("POST /courses/<course_id>/export", media_type="application/zip")
def export_course(actor: Actor, course_id: str) -> Download:
    """Download everything that a course holds"""
    return Download(exporting.export_course(service(), actor, course_id), "course.zip")


@routes("GET /courses/<course_id>/deletion")
def preview_deletion(actor: Actor, course_id: str) -> ending.Deletion:
    """Read what deleting a course would remove"""
    return ending.preview_deletion(service(), actor, course_id)


@routes("DELETE /courses/<course_id>")
def delete_course(actor: Actor, course_id: str, query: Confirmation) -> None:
    """Delete a course and all its work, for good

    It must have been archived, and then exported.
    """
    ending.delete_course(service(), actor, course_id, query.confirm)
