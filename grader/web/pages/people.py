"""A course's roster, and one member's details and sign-in links."""

import json
from typing import cast

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from grader.course import courses, credentials, invitations, members, merging, privacy, roster
from grader.course.access import INSTRUCTORS, Role, check_role
from grader.course.credentials import Link, LinkKind
from grader.course.errors import Forbidden
from grader.course.roster import RosterImport
from grader.web.pages import forms
from grader.web.pages.forms import EVERYTHING, done, paging, shown_again_by, text, ticked
from grader.web.visitor import actor, services

blueprint = Blueprint("people", __name__, url_prefix="/courses/<course_id>")


@blueprint.get("/people")
def index(course_id: str, imported: RosterImport | None = None) -> ResponseReturnValue:
    search = request.args.get("search", "")
    return render_template(
        "people/index.html",
        members=members.list_members(
            services(), actor(), course_id, search=search, paging=paging()
        ),
        course=courses.get_course(services(), actor(), course_id),
        imported=imported,
    )


@blueprint.post("/people")
@shown_again_by(index)
def add(course_id: str) -> ResponseReturnValue:
    added = members.add_member(
        services(),
        actor(),
        course_id,
        role=cast(Role, text("role")),
        name=text("name"),
        email=text("email"),
        student_id=text("student_id"),
    )
    message = "Added. If they have no password yet, make them a link below."
    return done(message, ".show", course_id=course_id, person_id=added.person_id)


@blueprint.post("/roster")
@shown_again_by(index)
def import_roster(course_id: str) -> ResponseReturnValue:
    _, contents = forms.uploaded("file")
    imported = roster.import_roster(
        services(), actor(), course_id, contents, drop_absent=ticked("drop_absent")
    )
    return index(course_id, imported)


@blueprint.post("/invitations")
@shown_again_by(index)
def invite(course_id: str) -> ResponseReturnValue:
    sheet = invitations.invitations_csv(services(), actor(), course_id)
    return forms.download(sheet, "invitations.csv", "text/csv")


@blueprint.post("/join-link")
def set_join_link(course_id: str) -> ResponseReturnValue:
    opening = text("state") == "open"
    courses.set_join_link(services(), actor(), course_id, open=opening)
    message = "Anyone with the new link can join." if opening else "The link no longer works."
    return done(message, ".index", course_id=course_id)


@blueprint.get("/people/<person_id>")
def show(course_id: str, person_id: str, link: Link | None = None) -> ResponseReturnValue:
    course = courses.get_course(services(), actor(), course_id)
    check_role(course.role, INSTRUCTORS)
    students = members.list_members(
        services(), actor(), course_id, role="student", paging=EVERYTHING
    )
    return render_template(
        "people/member.html",
        course=course,
        member=members.get_member(services(), actor(), course_id, person_id),
        classmates=[one for one in students.items if one.person_id != person_id],
        link=link,
    )


@blueprint.post("/people/<person_id>")
@shown_again_by(show)
def update(course_id: str, person_id: str) -> ResponseReturnValue:
    members.update_member(
        services(),
        actor(),
        course_id,
        person_id,
        role=cast(Role, text("role")),
        active=text("standing") != "dropped",
        name=text("name"),
        email=text("email"),
        student_id=text("student_id"),
        section=text("section"),
    )
    if person_id == actor().person_id:
        # They may just have given up the right to see the roster.
        return done("Your details are saved.", "pages.courses.home")
    return done("Their details are saved.", ".index", course_id=course_id)


@blueprint.post("/people/<person_id>/link")
@shown_again_by(show, Forbidden)
def make_link(course_id: str, person_id: str) -> ResponseReturnValue:
    kind = cast(LinkKind, text("kind"))
    link = credentials.make_member_link(services(), actor(), course_id, person_id, kind)
    return show(course_id, person_id, link)


@blueprint.post("/people/<person_id>/join")
@shown_again_by(show)
def join_duplicate(course_id: str, person_id: str) -> ResponseReturnValue:
    merging.join_members(services(), actor(), course_id, person_id, text("duplicate_id"))
    return done("The two are now one.", ".show", course_id=course_id, person_id=person_id)


@blueprint.get("/people/<person_id>/export")
def export(course_id: str, person_id: str) -> ResponseReturnValue:
    record = privacy.export_member(services(), actor(), course_id, person_id)
    return forms.download(json.dumps(record, indent=2), f"{person_id}.json", "application/json")


@blueprint.post("/people/<person_id>/erase")
@shown_again_by(show)
def erase(course_id: str, person_id: str) -> ResponseReturnValue:
    privacy.erase_member(services(), actor(), course_id, person_id)
    return done("The student and their work are erased.", ".index", course_id=course_id)
