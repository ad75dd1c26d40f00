"""An assignment driven over HTTP, with answers from the textbook's formulas."""

from dataclasses import dataclass

from tests.support.services import wait_until

PROBLEM = "cantilever-homework"
SOURCE = """\
title: Cantilever with a load short of the tip
parameters:
  L: {min: 4, max: 8, step: 0.5, unit: m}
  a: {min: 1.5, max: 3.5, step: 0.25, unit: m}
  P: {min: 20, max: 60, step: 1, unit: kN}
  EI: 65 MN*m^2
require: [a < L]
statement: A cantilever {L} long carries {P} at {a} from the wall. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: a, C: L}
  supports: [{type: fixed, at: A}]
  loads: [{type: force, at: B, down: P}]
questions:
  tip: {ask: deflection(C), unit: mm}
  slope: {ask: slope(C), in_terms_of: [P, a, L, EI]}
"""
RIGHT_SLOPE = "-Pa^2/(2EI)"


def tip_in_mm(parameters):
    """Kilonewtons and cubic metres over MN·m² are millimetres."""
    P, a, L, EI = (parameters[name]["value"] for name in ("P", "a", "L", "EI"))
    return -P * a**2 * (3 * L - a) / (6 * EI)


def right_answers(variant):
    return {"tip": f"{tip_in_mm(variant['parameters']):.4g} mm", "slope": RIGHT_SLOPE}


def wrong_answers(variant):
    """The tip has the wrong sign; the slope is right."""
    return {"tip": f"{-tip_in_mm(variant['parameters']):.4g} mm", "slope": RIGHT_SLOPE}


def reply(response, *statuses):
    assert response.status_code in statuses, f"{response.status_code}: {response.text}"
    return response.json()


@dataclass
class Homework:
    client: object
    id: str

    @classmethod
    def assign(cls, client, **rules):
        reply(client.post("/api/v1/problems", json={"id": PROBLEM, "source": SOURCE}), 200, 201)
        body = {"title": "Homework 1", "problems": [PROBLEM]}
        if rules:
            body["rules"] = rules
        return cls(client, reply(client.post("/api/v1/assignments", json=body), 201)["id"])

    def draw(self, student):
        body = {"student": student, "problem": PROBLEM}
        response = self.client.post(f"/api/v1/assignments/{self.id}/variants", json=body)
        return reply(response, 200, 201)

    def post(self, variant, answers, key=None):
        return self.client.post(
            f"/api/v1/variants/{variant['id']}/submissions",
            json={"answers": answers},
            headers={"Idempotency-Key": key} if key else {},
        )

    def submit(self, variant, answers, key=None):
        return reply(self.post(variant, answers, key), 202)["id"]

    def look(self, submission_id):
        return self._get(f"submissions/{submission_id}")

    def result(self, submission_id):
        def settled():
            submission = self.look(submission_id)
            return submission if submission["status"] != "queued" else None

        return wait_until(settled, f"submission {submission_id} to be marked")

    def marked(self, variant, answers):
        return self.result(self.submit(variant, answers))

    def attempts_used(self, variant):
        return self._get(f"variants/{variant['id']}")["questions"]["tip"]["attempts_used"]

    def score(self, variant):
        return self._get(f"variants/{variant['id']}")["score"]

    def submissions_stored(self, variant):
        return self._get(f"variants/{variant['id']}/submissions")["total"]

    def failures(self):
        course_id = self._get(f"assignments/{self.id}")["course_id"]
        return self._get(f"courses/{course_id}/failed-submissions")["items"]

    def _get(self, path):
        return reply(self.client.get(f"/api/v1/{path}"), 200)


def verdicts(submission):
    assert submission["status"] == "graded", submission
    return {name: mark["verdict"] for name, mark in submission["marks"].items()}


def check_main_job(client):
    """A template goes in, and right, wrong and unreadable answers come out marked as such."""
    homework = Homework.assign(client)
    variants = [homework.draw(f"student-{number}") for number in range(4)]
    assert len({str(variant["parameters"]) for variant in variants}) > 1
    assert homework.draw("student-0")["id"] == variants[0]["id"]
    assert all({"seed", "answers"}.isdisjoint(variant) for variant in variants)

    right = homework.marked(variants[0], right_answers(variants[0]))
    assert verdicts(right) == {"tip": "correct", "slope": "correct"}
    assert right["score"] == 1

    wrong = homework.marked(variants[1], wrong_answers(variants[1]))
    assert verdicts(wrong) == {"tip": "incorrect", "slope": "correct"}
    assert wrong["marks"]["tip"]["mistake"] == "sign"
    assert wrong["score"] == 0.5

    unreadable = homework.marked(variants[2], {"tip": "3 +* (mm", "slope": "P a^2 /"})
    assert verdicts(unreadable) == {"tip": "invalid", "slope": "invalid"}
    assert all(mark["message"] for mark in unreadable["marks"].values())

    answers = right_answers(variants[3])
    first = homework.submit(variants[3], answers, key="once")
    assert homework.submit(variants[3], answers, key="once") == first
    assert homework.result(first)["score"] == 1
    return homework
