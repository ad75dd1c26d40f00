from sqlalchemy import select

from grader.course.gradebook import gradebook
from grader.course.people import members, merging
from grader.course.people.name_order import BY_NAME
from grader.course.service.paging import Paging
from grader.store.tables import CourseMember


def listed(room, **options):
    whose = (room.service, room.instructor, room.course_id)
    return members.list_members(*whose, role="student", **options).items


def test_people_are_listed_by_surname_where_it_is_known_whatever_the_accents(any_room):
    in_order = [
        ("Zoe Álvarez", "Álvarez"),
        ("Baker, Tom", ""),
        ("Yan de Vries", "de Vries"),
        ("Ewa Łukasz", "Łukasz"),
        ("Mononym", ""),
        ("Bo Olsen", "Olsen"),
        ("Al O'Neil", "O'Neil"),
        ("Ann Smith", "Smith"),
        ("Bea Smith", "Smith"),
    ]
    for name, surname in in_order[1::2] + in_order[::2]:
        any_room.member(name=name, surname=surname)
    assert [(one.name, one.surname) for one in listed(any_room)] == in_order
    book = gradebook.course_gradebook(any_room.service, any_room.instructor, any_room.course_id)
    assert [row.student.name for row in book.rows.items] == [name for name, _ in in_order]
    assert [one.name for one in listed(any_room, search="alvarez")] == ["Zoe Álvarez"]


def test_a_query_can_order_by_surname_too(any_room):
    for name, surname in [("Ann Young", "Young"), ("Mononym", ""), ("Zoe Abel", "Abel")]:
        any_room.member(name=name, surname=surname)
    with any_room.service.read() as tx:
        names = tx.session.scalars(
            select(CourseMember.name).filter_by(role="student").order_by(*BY_NAME)
        )
        assert names.all() == ["Zoe Abel", "Mononym", "Ann Young"]


def test_namesakes_are_each_on_one_page(room):
    everyone = [room.member(name="Wei Li", surname="Li").person_id for _ in range(7)]
    pages = [listed(room, paging=Paging(page, 2)) for page in range(1, 5)]
    assert [one.person_id for page in pages for one in page] == sorted(everyone)


def test_a_surname_lasts_while_the_name_holds_it(room):
    student = room.member(name="Ann Smith", surname="Smith")
    whom = (room.service, room.instructor, room.course_id, student.person_id)
    assert members.update_member(*whom, name="Anne Smith").surname == "Smith"
    assert members.update_member(*whom, name="Anne Jones").surname == ""
    assert members.update_member(*whom, name="A. Brown", surname="Brown").surname == "Brown"


def test_joining_two_students_keeps_the_surname_that_one_had(room):
    keep, duplicate = room.member(name="Ann Smith"), room.member(name="A Smith", surname="Smith")
    whose = (room.service, room.instructor, room.course_id)
    assert merging.join_members(*whose, keep.person_id, duplicate.person_id).surname == "Smith"
