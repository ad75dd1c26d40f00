"""A database that a release wrote must open whole, and go on working, in every later one."""

from contextlib import closing
from datetime import datetime, timedelta

import httpx
import pytest
from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.course.grading import grading
from grader.course.regrading import regrade_job
from grader.course.scoring.marks import keys_from_json, mark_answers
from grader.settings import Settings
from grader.store.backup import restore
from grader.store.base import Base
from grader.store.database import Database
from grader.store.migrate import migrate
from grader.store.tables import Submission, VariantContent
from grader.web.app import create_app
from tests.support.homework import reply
from tests.support.regrading import edited
from tests.support.releases import RELEASES, contents, facts_of, unpack


@pytest.mark.parametrize("release", RELEASES)
def test_migrating_loses_no_row(release, tmp_path):
    file = unpack(tmp_path, release)
    before = {name: len(rows) for name, rows in contents(file).items()}
    assert all(before.values()), "the stored database should have a row in every table"
    with closing(Database(f"sqlite:///{file}")) as database:
        migrate(database)
        with Session(database.engine) as session:
            assert session.connection().exec_driver_sql("PRAGMA foreign_key_check").all() == []
            for mapper in Base.registry.mappers:
                loaded = session.scalars(select(mapper)).all()
                assert len(loaded) == before.pop(mapper.local_table.name, len(loaded))
    assert set(before) == {"alembic_version"}


class Opened:
    def __init__(self, settings, facts):
        self.facts = facts
        self.app = create_app(settings)
        self.service = self.app.extensions["service"]
        self.service.clock = lambda: datetime.fromisoformat(facts["made_at"]) + timedelta(hours=1)
        self.client = httpx.Client(
            transport=httpx.WSGITransport(self.app),
            base_url="http://127.0.0.1/api/v1/",
            headers={"Authorization": f"Bearer {facts['token']}"},
        )

    def get(self, path):
        return reply(self.client.get(path), 200)

    def close(self):
        self.service.close()


@pytest.fixture(
    params=[(one, kind) for one in RELEASES for kind in ("sqlite", "postgres")], ids=str
)
def opened(request, tmp_path):
    release, kind = request.param
    url = request.getfixturevalue("postgres_url") if kind == "postgres" else None
    settings = Settings(data_dir=tmp_path, database_url=url)
    file = unpack(tmp_path, release)
    with closing(Database(settings.database_address())) as database:
        if url is None:
            migrate(database)
        else:
            restore(file, database, tmp_path, replace=False)
    with closing(Opened(settings, facts_of(release))) as site:
        yield site


def test_everything_stored_can_be_read_and_means_what_it_did(opened):
    facts = opened.facts
    sign_in = {"email": facts["email"], "password": facts["password"]}
    assert opened.client.post("sessions", json=sign_in).is_success
    published = opened.app.test_client().get("/lti/jwks").json["keys"]
    assert [key["kid"] for key in published] == facts["key_ids"]
    assert opened.get(f"courses/{facts['lms_course']}/lms/undelivered")["total"] == 1

    for variant_id, score in facts["scores"].items():
        assert opened.get(f"variants/{variant_id}")["score"] == pytest.approx(score)
    for course in opened.get("courses")["items"]:
        assert opened.get(f"courses/{course['id']}/gradebook")
    for assignment in opened.get("assignments")["items"]:
        assert opened.get(f"assignments/{assignment['id']}/statistics")

    with opened.service.read() as tx:
        stored = tx.session.scalars(select(VariantContent)).all()
        keys = {content.variant_id: keys_from_json(content.answer_key) for content in stored}
        graded = tx.session.scalars(select(Submission).filter_by(status="graded")).all()
    for variant_id in keys:
        for part in ("", "/key", "/draft", "/submissions", "/overrides"):
            assert opened.get(f"variants/{variant_id}{part}")
    assert graded
    for submission in graded:
        marked_now = mark_answers(keys[submission.variant_id], submission.answers)
        for question, mark in submission.marks.items():
            assert marked_now[question].verdict == mark["verdict"]


def test_work_that_was_under_way_can_be_finished(opened):
    facts = opened.facts
    reply(opened.client.post(f"submissions/{facts['failed']}/retry"), 202)
    claimed = grading.claim_overdue(opened.service, "marking", 10)
    assert set(claimed) == {facts["queued"], facts["failed"]}
    for submission_id in claimed:
        grading.grade(opened.service, submission_id)
        assert opened.get(f"submissions/{submission_id}")["score"] == 0.4  # half, and late

    reply(opened.client.post(f"regrades/{facts['regrade']}/confirm"), 200, 202)
    for _ in range(10):
        regrade_job.run_batch(opened.service, facts["regrade"])
    assert opened.get(f"regrades/{facts['regrade']}")["status"] == "applied"
    assert opened.get(f"submissions/{facts['queued']}")["score"] == 0


def test_stored_variants_keep_what_they_showed_through_a_regrade_and_back(opened):
    scores = opened.facts["scores"]
    before = {key: opened.get(f"variants/{key}") for key in scores}
    sent = {key: opened.get(f"variants/{key}/submissions") for key in scores}
    own = next(one for one in before.values() if "tip" in one["questions"])
    changes = [("P", "F"), ("65 MN", "80 MN"), ("unit: mm", "unit: m"), ("up:", "down:")]
    source = edited(opened.get(f"problems/{own['problem']}")["source"], *changes)
    reply(opened.client.post("problems", json={"id": own["problem"], "source": source}), 200, 201)

    for options in ({}, {"version": 1}):
        path = f"assignments/{own['assignment_id']}/regrades"
        job = reply(opened.client.post(path, json={"problem": own["problem"], **options}), 202)[
            "id"
        ]
        for _ in range(2):
            for _ in range(10):
                regrade_job.run_batch(opened.service, job)
            reply(opened.client.post(f"regrades/{job}/confirm"), 202)
        assert opened.get(f"variants/{own['id']}")["version"] == options.get("version", 3)
        for key, score in scores.items():
            now = opened.get(f"variants/{key}")
            assert (now["statement"], now["regraded_at"]) == (before[key]["statement"], None)
            assert now["score"] == pytest.approx(score)
    assert {key: opened.get(f"variants/{key}/submissions") for key in scores} == sent
