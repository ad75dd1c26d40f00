import io
import re
import zipfile
from types import SimpleNamespace

import pytest

from grader.course.assignments import assignments
from grader.course.people import members, people, privacy, sharing
from grader.course.problems import problems
from grader.course.regrading import regrades
from grader.course.service.errors import Conflict, Forbidden, Invalid, NotFound
from grader.lms.exports.assignments import export_assignment
from grader.lms.exports.quizzes import QuizOptions
from grader.store.tables import Identity, ProblemVersion, Regrade
from tests.support.classroom import CANTILEVER, right

THEIRS = CANTILEVER.replace("with a tip load", "of a colleague").replace("50 MN", "60 MN")
EDITED = THEIRS.replace("60 MN", "70 MN")


@pytest.fixture
def lent(any_room):
    """The owner's `tip`, shared with the room's instructor, who has another `tip`."""
    room = any_room
    owner = people.instructor_by_email(room.service, "owner@example.edu", "Owner")
    room.save_problem("tip", THEIRS, owner)
    shared = sharing.share_with_colleague(room.service, owner, "tip", room.instructor.person_id)
    return SimpleNamespace(room=room, service=room.service, owner=owner, id=shared.shared_as)


def shared_ids(room, actor, **filters):
    found = problems.list_problems(room.service, actor, origin="shared", **filters)
    return [problem.id for problem in found.items]


def regrade_source(lent, assignment):
    started = regrades.start_regrade(lent.service, lent.room.instructor, assignment, lent.id)
    regrades.cancel_regrade(lent.service, lent.room.instructor, started.id)
    with lent.service.read() as tx:
        version_id = tx.session.get_one(Regrade, started.id).version_id
        return tx.session.get_one(ProblemVersion, version_id).source


def test_only_those_it_is_shared_with_have_it(lent):
    room, service = lent.room, lent.service
    other = room.other_instructor()[0]
    assert shared_ids(room, room.instructor, search="encastre point load") == [lent.id]
    problem = problems.get_problem(service, room.instructor, lent.id)
    assert (problem.source, problem.shared_by) == (THEIRS, "Owner")
    assert shared_ids(room, other) == []
    with pytest.raises(NotFound):
        problems.get_problem(service, other, lent.id)
    with pytest.raises(Invalid):
        assignments.create_assignment(service, other, "Taken", [lent.id])
    with pytest.raises(NotFound):
        sharing.share_with_everyone(service, room.instructor, lent.id, True)

    sharing.share_with_everyone(service, lent.owner, "tip", True)
    assert shared_ids(room, other) == shared_ids(room, room.instructor) == [lent.id]
    assert shared_ids(room, lent.owner) == []
    left = sharing.share_with_everyone(service, lent.owner, "tip", False)
    assert [one.id for one in left.colleagues] == [room.instructor.person_id]
    assert shared_ids(room, other) == []


def test_no_student_sees_a_source_even_one_who_teaches_elsewhere(lent):
    room, service = lent.room, lent.service
    sharing.share_with_everyone(service, lent.owner, "tip", True)
    assignment, student, tutor = room.assign([lent.id]), room.member(), room.other_instructor()[0]
    members.add_member(service, room.instructor, room.course_id, email="other@example.edu")
    with pytest.raises(Forbidden):
        problems.get_problem(service, student, lent.id)
    with pytest.raises(NotFound):
        problems.get_problem(service, tutor, lent.id)
    for person in (student, tutor):
        with pytest.raises(Forbidden):
            assignments.pinned_problem(service, person, assignment, lent.id)


def test_a_colleague_must_be_an_instructor_whose_address_someone_vouched_for(lent):
    room, service = lent.room, lent.service
    other = room.other_instructor()[0]
    for _ in range(2):
        shared = sharing.share_with_colleague(service, lent.owner, "tip", " Other@Example.edu")
    assert [one.id for one in shared.colleagues].count(other.person_id) == 1
    with service.write() as tx:
        tx.session.get_one(Identity, ("email", "other@example.edu")).given_by = "holder"
    for name in ("other@example.edu", "owner@example.edu", room.member().person_id, "", "\x00"):
        with pytest.raises(Invalid):
            sharing.share_with_colleague(service, lent.owner, "tip", name)


def test_an_edit_reaches_a_colleagues_assignment_only_by_their_regrade(lent):
    room = lent.room
    assignment = room.assign([lent.id, "tip"])
    room.save_problem("tip", EDITED, lent.owner)
    assert room.draw(room.member(), assignment, lent.id).version == 1
    assert regrade_source(lent, assignment) == EDITED
    with pytest.raises(NotFound):
        problems.get_problem(lent.service, room.instructor, lent.id, version=1)


@pytest.mark.parametrize("ending", ["unshared", "erased"])
def test_an_assignment_outlives_the_share_and_can_still_be_corrected(lent, ending):
    room, service = lent.room, lent.service
    assignment, student = room.assign([lent.id]), room.member()
    room.save_problem("tip", EDITED, lent.owner)
    if ending == "erased":
        privacy.erase_person(service, lent.owner.person_id)
    else:
        sharing.stop_sharing_with(service, lent.owner, "tip", room.instructor.person_id)
    assert shared_ids(room, room.instructor) == []
    with pytest.raises(Invalid):
        room.assign([lent.id])
    assignments.update_assignment(service, room.instructor, assignment, problems=["tip", lent.id])
    variant = room.draw(student, assignment, lent.id)
    answered = room.answer(student, variant, reaction=right(variant)["reaction"])
    assert answered.score == pytest.approx(0.25)
    assert regrade_source(lent, assignment) == THEIRS
    pinned = assignments.pinned_problem(service, room.instructor, assignment, lent.id)
    corrected = pinned.source.replace("60 MN", "80 MN")
    room.save_problem(pinned.id, corrected)
    assert regrade_source(lent, assignment) == corrected
    assert problems.get_problem(service, room.instructor, "tip").source == CANTILEVER


def test_a_copy_is_ones_own_and_overwrites_nothing(room):
    owner = room.other_instructor()[0]
    room.save_problem("tip", THEIRS, owner)
    name = sharing.share_with_everyone(room.service, owner, "tip", True).shared_as
    with pytest.raises(Conflict):
        problems.copy_problem(room.service, room.instructor, name, "tip")
    problems.copy_problem(room.service, room.instructor, name, "mine")
    sharing.share_with_everyone(room.service, owner, "tip", False)
    assert problems.get_problem(room.service, room.instructor, "mine").source == THEIRS


def test_namesakes_stay_apart_in_an_exported_quiz(room):
    owner = room.other_instructor()[0]
    room.save_problem("tip", THEIRS, owner)
    name = sharing.share_with_everyone(room.service, owner, "tip", True).shared_as
    assignment, options = room.assign(["tip", name]), QuizOptions(variants=1)
    quiz = export_assignment(room.service, room.instructor, assignment, "qti", options)
    with zipfile.ZipFile(io.BytesIO(quiz.contents)) as package:
        text = b"".join(package.read(each) for each in package.namelist())
    items = re.findall(rb'<item [^>]*?ident="([^"]+)"', text)
    assert len(items) == len(set(items)) == 4
