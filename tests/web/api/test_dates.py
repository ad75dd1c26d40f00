"""Times, zones and warnings, as scripts send and read them."""

from datetime import datetime, timedelta

from tests.support.classroom import DAY, HOUR, START


def test_a_time_sent_to_the_api_is_exact(api):
    room, due = api.room, "2030-03-01T23:59:00Z"
    body = {"title": "Week 1", "problems": ["tip"], "rules": {"due_at": due, "late_penalty": 0.1}}
    made = api(room.instructor, "POST", "/assignments", body).json
    assert made["rules"]["due_at"] == due
    assert "never see the worked solutions" in made["warnings"][0]
    student = room.member()
    room.now = datetime.fromisoformat(due) + timedelta(seconds=15)
    assert room.submit(student, room.draw(student, made["id"]), tip="1").late


def test_a_courses_zone_changes_only_when_it_is_named(api):
    teacher = api.room.instructor
    made = api(teacher, "POST", "/courses", {"title": "Statics", "time_zone": "Asia/Tokyo"}).json

    def change(**body):
        return api(teacher, "PATCH", f"/courses/{made['id']}", body)

    assert change(time_zone="Tokyo time").status_code == 422
    assert change(title="Solids").json["time_zone"] == "Asia/Tokyo"
    unset = change(time_zone=None).json
    assert (unset["title"], unset["time_zone"]) == ("Solids", None)


def test_an_extension_is_granted_with_its_warning(api):
    room = api.room
    student, variant = room.start(due_at=START + HOUR)
    room.now += DAY
    assert api(student, "GET", f"/variants/{variant.id}/solution").status_code == 200
    path = f"/assignments/{variant.assignment_id}/extensions/{student.person_id}"
    granted = api(room.instructor, "PUT", path, {"due_at": "2030-04-01T00:00:00Z"}).json
    assert "has already read the worked solution" in granted["warnings"][0]
    assert room.variant(variant).closed_reason is None
