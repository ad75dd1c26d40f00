"""Courses and their members."""

from typing import Any

from grader.course.people import courses, members, merging, privacy
from grader.course.people.sign_in import credentials, invitations
from grader.course.roster import duplicates, roster
from grader.course.roster.file.columns import USES
from grader.course.roster.file.students import RosterChoices
from grader.course.service.access import Actor, Role
from grader.course.service.paging import Page
from grader.web.api.routing import Body, Download, PageQuery, Query, Routes, service

routes = Routes("Courses")


class NewCourse(Body):
    title: str
    time_zone: str | None = None
    """An IANA name, such as `Europe/London`. Late days are counted on its clock."""


class CourseChanges(Body):
    title: str | None = None
    time_zone: str | None = None
    """Left out, it stays as it is. Null unsets it."""


class JoinCode(Body):
    code: str
    """The last part of the course's join link."""


class NewMember(Body):
    role: Role = "student"
    name: str = ""
    email: str = ""
    student_id: str = ""
    section: str = ""
    surname: str = ""
    """Lists are in its order."""


class MemberChanges(Body):
    role: Role | None = None
    active: bool | None = None
    """False drops them from the course, and keeps their work."""
    name: str | None = None
    email: str | None = None
    student_id: str | None = None
    section: str | None = None
    surname: str | None = None


class LinkRequest(Body):
    kind: credentials.LinkKind = "sign-in"


class Duplicate(Body):
    duplicate_id: str
    """The member whose work and ids move to this one."""


class MemberQuery(PageQuery):
    role: Role | None = None
    search: str = ""


class RosterQuery(Query):
    drop_absent: bool = False
    """Drop the students whom the file does not list, or lists as withdrawn."""
    preview: bool = False
    """Change nothing, and reply with what an import would do."""
    expect: str | None = None
    """A preview's `digest`. The import is refused if it would now do anything else."""
    sheet: str = ""
    """The name of a workbook's sheet."""
    student_id_column: str | None = None
    """A heading, a column's number from 1, or `none`. So for each of the columns below."""
    email_column: str | None = None
    name_column: str | None = None
    first_name_column: str | None = None
    last_name_column: str | None = None
    section_column: str | None = None
    status_column: str | None = None
    role_column: str | None = None
    login_column: str | None = None
    lms_id_column: str | None = None

    @property
    def choices(self) -> RosterChoices:
        given = {use: getattr(self, f"{use}_column") for use in USES}
        return RosterChoices(
            {use: one for use, one in given.items() if one is not None}, self.sheet
        )


@routes("GET /courses")
def list_courses(actor: Actor, query: PageQuery) -> Page[courses.CourseView]:
    """List your courses"""
    return courses.list_courses(service(), actor, query.paging)


@routes("POST /courses", 201)
def create_course(actor: Actor, body: NewCourse) -> courses.CourseView:
    """Make a course"""
    return courses.create_course(service(), actor, body.title, body.time_zone)


@routes("GET /courses/<course_id>")
def get_course(actor: Actor, course_id: str) -> courses.CourseView:
    """Read a course"""
    return courses.get_course(service(), actor, course_id)


@routes("PATCH /courses/<course_id>")
def rename_course(actor: Actor, course_id: str, body: CourseChanges) -> courses.CourseView:
    """Change a course's title or time zone"""
    zone = (body.time_zone or "") if "time_zone" in body.model_fields_set else None
    return courses.update_course(service(), actor, course_id, title=body.title, time_zone=zone)


@routes("POST /courses/<course_id>/join-link")
def open_join_link(actor: Actor, course_id: str) -> courses.CourseView:
    """Make a join link, in place of any earlier one"""
    return courses.set_join_link(service(), actor, course_id, True)


@routes("DELETE /courses/<course_id>/join-link")
def close_join_link(actor: Actor, course_id: str) -> None:
    """Stop the join link working"""
    courses.set_join_link(service(), actor, course_id, False)


@routes("POST /enrolments")
def join_course(actor: Actor, body: JoinCode) -> courses.CourseView:
    """Join a course as a student"""
    return courses.join(service(), actor, body.code)


@routes("POST /courses/<course_id>/roster")
def import_roster(
    actor: Actor, course_id: str, query: RosterQuery, upload: bytes
) -> roster.RosterImport:
    """Import students from a CSV or .xlsx file, sent as the body, or preview that"""
    return roster.import_roster(
        service(),
        actor,
        course_id,
        upload,
        drop_absent=query.drop_absent,
        choices=query.choices,
        preview=query.preview,
        expect=query.expect,
    )


@routes("GET /courses/<course_id>/duplicates")
def list_duplicates(
    actor: Actor, course_id: str, query: PageQuery
) -> Page[duplicates.LikelyDuplicate]:
    """List pairs of students who are probably one person"""
    return query.paging.cut(duplicates.list_duplicates(service(), actor, course_id))


@routes("GET /courses/<course_id>/members")
def list_members(actor: Actor, course_id: str, query: MemberQuery) -> Page[members.MemberView]:
    """List a course's members"""
    return members.list_members(
        service(), actor, course_id, role=query.role, search=query.search, paging=query.paging
    )


@routes("POST /courses/<course_id>/members", 201)
def add_member(actor: Actor, course_id: str, body: NewMember) -> members.MemberView:
    """Add a student, an assistant or an instructor"""
    return members.add_member(service(), actor, course_id, **dict(body))


@routes("GET /courses/<course_id>/members/<person_id>")
def get_member(actor: Actor, course_id: str, person_id: str) -> members.MemberView:
    """Read a member"""
    return members.get_member(service(), actor, course_id, person_id)


@routes("PATCH /courses/<course_id>/members/<person_id>")
def update_member(
    actor: Actor, course_id: str, person_id: str, body: MemberChanges
) -> members.MemberView:
    """Change a member's role or details, or drop them"""
    return members.update_member(service(), actor, course_id, person_id, **dict(body))


@routes("POST /courses/<course_id>/members/<person_id>/links", 201)
def make_link(actor: Actor, course_id: str, person_id: str, body: LinkRequest) -> credentials.Link:
    """Make a single-use link that signs a member in, or resets their password"""
    return credentials.make_member_link(service(), actor, course_id, person_id, body.kind)


@routes("POST /courses/<course_id>/invitations", 201, media_type="text/csv")
def invite_students(actor: Actor, course_id: str) -> Download:
    """Make a single-use link for each student who has no password, as CSV"""
    return Download(invitations.invitations_csv(service(), actor, course_id), "invitations.csv")


@routes("POST /courses/<course_id>/members/<person_id>/merge")
def join_members(
    actor: Actor, course_id: str, person_id: str, body: Duplicate
) -> members.MemberView:
    """Join two students who are one person"""
    return merging.join_members(service(), actor, course_id, person_id, body.duplicate_id)


@routes("GET /courses/<course_id>/members/<person_id>/data")
def export_member(actor: Actor, course_id: str, person_id: str) -> dict[str, Any]:
    """Export all that the course holds about a member"""
    return privacy.export_member(service(), actor, course_id, person_id)


@routes("DELETE /courses/<course_id>/members/<person_id>/data")
def erase_member(actor: Actor, course_id: str, person_id: str) -> None:
    """Erase a student and their work, for good"""
    privacy.erase_member(service(), actor, course_id, person_id)
