"""A course's roster, and one member's details and sign-in links."""

import json
from functools import partial
from typing import cast

from flask import Blueprint, g, render_template, request
from flask.typing import ResponseReturnValue

from grader.course.exams.extra_time import list_allowances
from grader.course.people import courses, members, merging, privacy
from grader.course.people.sign_in import credentials, invitations
from grader.course.people.sign_in.credentials import Link, LinkKind
from grader.course.roster import duplicates, roster
from grader.course.roster.file.students import RosterShape
from grader.course.roster.roster import RosterImport
from grader.course.service.access import INSTRUCTORS, Role, check_role
from grader.course.service.errors import Conflict, Forbidden, Invalid
from grader.web.pages import forms, roster_form
from grader.web.pages.forms import EVERYTHING, done, paging, shown_again_by, text, ticked
from grader.web.visitor import actor, services

blueprint = Blueprint("people", __name__, url_prefix="/courses/<course_id>")


@blueprint.get("/people")
def index(course_id: str, imported: RosterImport | None = None) -> ResponseReturnValue:
    search = request.args.get("search", "")
    course = courses.get_course(services(), actor(), course_id)
    teaches = course.role == "instructor"
    return render_template(
        "people/index.html",
        members=members.list_members(
            services(), actor(), course_id, search=search, paging=paging()
        ),
        course=course,
        imported=imported,
        duplicates=duplicates.list_duplicates(services(), actor(), course_id) if teaches else [],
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
    """The People page asks for a preview, and the preview's own form for the import."""
    check_role(courses.get_course(services(), actor(), course_id).role, INSTRUCTORS)
    upload = roster_form.received()
    run = partial(
        roster.import_roster,
        services(),
        actor(),
        course_id,
        upload.data,
        drop_absent=ticked("drop_absent"),
        choices=upload.choices,
    )
    try:
        if text("step") != "preview":
            try:
                return index(course_id, run(expect=request.form.get("expect")))
            except Conflict as outdated:
                g.refusal = outdated
        plan = run(preview=True)
    except Invalid as refusal:
        g.refusal = refusal
        # Other columns may mend it. If there are none to choose from, this is refused in its turn.
        shape = roster.roster_shape(services(), actor(), course_id, upload.data, upload.choices)
        return _preview(course_id, upload, shape, None)
    return _preview(course_id, upload, plan, plan)


def _preview(
    course_id: str,
    upload: roster_form.Upload,
    shape: RosterShape | RosterImport,
    plan: RosterImport | None,
) -> ResponseReturnValue:
    page = render_template(
        "people/import.html",
        course=courses.get_course(services(), actor(), course_id),
        upload=upload,
        shape=shape,
        pickers=roster_form.pickers(shape.columns),
        plan=plan,
    )
    return page, g.refusal.status if "refusal" in g else 200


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
    allowances = list_allowances(services(), actor(), course_id, EVERYTHING).items
    return render_template(
        "people/member.html",
        time_factor=next((one.time_factor for one in allowances if one.person_id == person_id), 1),
        course=course,
        member=members.get_member(services(), actor(), course_id, person_id),
        classmates=[one for one in students.items if one.person_id != person_id],
        link=link,
        address_note=members.address_note(services(), actor(), course_id, person_id),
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
        surname=_changed_surname(),
    )
    if person_id == actor().person_id:
        # They may just have given up the right to see the roster.
        return done("Your details are saved.", "pages.courses.home")
    return done("Their details are saved.", ".index", course_id=course_id)


def _changed_surname() -> str | None:
    """Left as it was, the surname is for a change of name to keep or forget."""
    surname = request.form.get("surname")
    return None if surname == request.form.get("surname_was") else surname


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
