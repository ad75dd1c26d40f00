"""The operator's commands for accounts and for one student's data, and their refusals."""

import json
import subprocess
import sys
from contextlib import closing
from datetime import UTC, datetime

import pytest
from click.testing import CliRunner

from grader.cli import main
from grader.course.people import members, people
from grader.course.people.sign_in import accounts, credentials
from grader.course.service.errors import NotSignedIn
from grader.course.service.service import Service
from tests.support.classroom import Classroom, migrated_settings, right


@pytest.fixture
def service(tmp_path):
    with closing(Service(migrated_settings(tmp_path))) as service:
        yield service


@pytest.fixture
def grader(service):
    def run(*arguments, status=0, input=None, **environment):
        environment = {"GRADER_DATA_DIR": str(service.settings.data_dir), **environment}
        result = CliRunner().invoke(main, arguments, input, environment, catch_exceptions=False)
        assert result.exit_code == status, result.stderr
        return result

    return run


def secret_of(result):
    return result.stdout.strip().rpartition("/")[2]


def test_a_token_stands_alone_on_stdout_and_is_the_first_instructors(grader, service):
    (token,) = grader("token", "create", "--role", "instructor").stdout.splitlines()
    assert credentials.token_actor(service, token) == people.first_instructor(service)


@pytest.mark.parametrize("option", [(), ("--same-person",)])
def test_a_typed_address_keeps_its_account_only_on_the_operators_word(grader, service, option):
    room = Classroom(service)
    room.now = datetime.now(UTC)
    student = room.member()
    accounts.update_account(service, student, email="head@example.edu")
    session = credentials.start_session(service, student)
    result = grader("instructor", "add", "head@example.edu", *option)
    head = credentials.redeem_link(service, secret_of(result), "a new password")
    assert (head.can_teach, head.person_id == student.person_id) == (True, bool(option))
    assert student.name in result.stderr
    assert credentials.session_actor(service, session) == (None if option else student)


def test_a_token_for_another_instructor_can_be_listed_and_revoked(grader, service):
    whose = ("--email", "second@example.edu")
    token = grader("token", "create", *whose, "--label", "Sync script").stdout.strip()
    holder = credentials.token_actor(service, token)
    assert holder.can_teach and holder != people.first_instructor(service)

    (line,) = grader("token", "list", *whose).stdout.splitlines()
    assert line.endswith("Sync script") and token not in line
    grader("token", "revoke", line.split()[0], status=1)
    grader("token", "revoke", line.split()[0], *whose)
    assert credentials.token_actor(service, token) is None


def test_a_link_is_at_the_public_address_and_works_once(grader, service):
    result = grader("link", GRADER_PUBLIC_URL="https://grader.example.edu/")
    assert result.stdout == f"https://grader.example.edu/link/{secret_of(result)}\n"
    assert credentials.redeem_link(service, secret_of(result)) == people.first_instructor(service)
    with pytest.raises(NotSignedIn):
        credentials.redeem_link(service, secret_of(result))


def test_a_new_instructor_chooses_a_password_by_their_link(grader, service):
    result = grader("instructor", "add", "New@Example.edu", "--name", "Demo instructor")
    actor = credentials.redeem_link(service, secret_of(result), "a long password")
    assert (actor.name, actor.can_teach) == ("Demo instructor", True)


def test_resetting_a_students_password_does_not_make_them_an_instructor(grader, service):
    student = Classroom(service).member(email="student@example.edu")
    service.clock = Service(service.settings).clock
    result = grader("link", "--reset", "--email", "student@example.edu")
    actor = credentials.redeem_link(service, secret_of(result), "a long password")
    assert (actor.person_id, actor.can_teach) == (student.person_id, False)


@pytest.mark.parametrize("who", ["S-1001", "Student@Example.edu"])
def test_a_students_work_is_exported_and_then_erased_from_the_files(grader, service, who):
    room = Classroom(service)
    student = room.member(name="Student One", email="student@example.edu", student_id="S-1001")
    classmate, assignment = room.member(), room.assign()
    room.answer(student, room.draw(student, assignment), tip="123.456789 mm")
    theirs = room.draw(classmate, assignment)
    room.answer(classmate, theirs, **right(theirs))

    record = json.loads(grader("student", "export", who).stdout)
    (variant,) = record["courses"][0]["variants"]
    assert [one["answers"] for one in variant["submissions"]] == [{"tip": "123.456789 mm"}]

    assert "Student One (My course)" in grader("student", "erase", who, input="n", status=1).stderr
    grader("student", "erase", who, input="y")
    on_disk = b"".join(file.read_bytes() for file in service.settings.data_dir.glob("grader.*"))
    for trace in ("Student One", "student@example.edu", "S-1001", "123.456789", student.person_id):
        assert trace.encode() not in on_disk
    assert room.variant(theirs).score == 1


def test_a_student_id_that_two_courses_use_erases_nobody(grader, service):
    room = Classroom(service)
    first = room.member(student_id="7")
    other, course_id = room.other_instructor()
    second = members.add_member(service, other, course_id, name="Student 2", student_id="7")
    message = grader("student", "erase", "7", "--yes", status=1).stderr
    for person in (first, second):
        assert person.person_id in message
        assert json.loads(grader("student", "export", person.person_id).stdout)["courses"]


@pytest.mark.parametrize(
    ("arguments", "environment", "message"),
    [
        ("student export nobody", {}, "Nobody has"),
        ("link --email nobody@example.edu", {}, "grader instructor add"),
        ("instructor add not-an-address", {}, "address"),
        ("worker", {}, "GRADER_BROKER_URL is not set"),
        ("worker", {"GRADER_BROKER_URL": "localhost:SECRET"}, "GRADER_BROKER_URL: "),
        ("serve", {"GRADER_PUBLIC_URL": "grader.example.edu"}, "GRADER_PUBLIC_URL: write"),
        ("serve", {"GRADER_LOG_LEVEL": "loud"}, "GRADER_LOG_LEVEL: "),
        ("migrate", {"GRADER_SWEEP_SECONDS": "soon"}, "GRADER_SWEEP_SECONDS: "),
        ("migrate", {"GRADER_DATABASE_URL": "mysql://a:SECRET@b/c"}, "GRADER_DATABASE_URL: "),
        ("migrate", {"GRADER_DATABASE_URL": "postgresql:SECRET"}, "GRADER_DATABASE_URL: "),
        (
            "migrate",
            {"GRADER_DATABASE_URL": "postgresql://a:SECRET@b:x/c"},
            "GRADER_DATABASE_URL: ",
        ),
    ],
)
def test_a_fault_is_named_without_a_traceback_or_a_secret(grader, arguments, environment, message):
    result = grader(*arguments.split(), status=1, **environment)
    assert message in result.stderr
    assert result.stdout == "" and "SECRET" not in result.stderr


def test_a_database_that_refuses_is_named_without_its_password(grader, postgres):
    url = postgres.url("missing").replace("grader@", "grader:SECRET@")
    message = grader("migrate", status=1, GRADER_DATABASE_URL=url).stderr
    assert 'database "missing" does not exist' in message and "SECRET" not in message


def test_a_data_folder_that_is_a_file_is_named(grader, tmp_path):
    (tmp_path / "file").touch()
    assert "file" in grader("migrate", status=1, GRADER_DATA_DIR=str(tmp_path / "file")).stderr


def test_help_loads_no_slow_library():
    script = (
        "import sys; from grader.cli import main; main(['--help'], standalone_mode=False);"
        "print(*sorted({'sympy', 'pint', 'flask', 'sqlalchemy', 'celery'} & set(sys.modules)))"
    )
    shown = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert "serve" in shown and shown.splitlines()[-1] == ""
