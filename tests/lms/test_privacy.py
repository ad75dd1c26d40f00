from sqlalchemy import update

from grader.course.people import courses, members, privacy
from grader.store.lms_tables import LtiMember


def test_the_address_that_an_lms_sent_is_exported_and_erased_with_its_student_alone(school):
    lesson, service = school.lesson(), school.service
    for sub in ("5", "6"):
        lesson.arrive(sub)
    person_id = lesson.members()["Student 5"].person_id
    elsewhere = courses.create_course(service, school.teacher, "Another course")
    with service.write() as tx:
        tx.session.execute(update(LtiMember).values(email=LtiMember.sub + "@example.edu"))
        # So that the account stays.
        members.enrol(tx, elsewhere.id, person_id, "student", "Student 5")
    whose = (service, school.teacher, lesson.course_id, person_id)

    assert [seen["email"] for seen in privacy.export_member(*whose)["lms"]] == ["5@example.edu"]
    privacy.erase_member(*whose)
    assert [row.email for row in school.rows(LtiMember, sub="5")] == [""]
    assert [row.email for row in school.rows(LtiMember, sub="6")] == ["6@example.edu"]
