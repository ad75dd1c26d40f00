import json
from contextlib import closing

import httpx
import pytest
from click.testing import CliRunner

from grader.cli import main
from tests.support.homework import Homework, right_answers
from tests.support.lms.browsing import forms_in
from tests.support.lms.quirks import MOODLE
from tests.support.lms.strict import StrictLms
from tests.support.processes import Deployment
from tests.support.services import wait_until

SITE = "https://lms.example.edu"
NAMES = ["--issuer", SITE, "--client-id", "client"]


def addresses(site):
    return [
        part for name in ("auth", "token", "jwks") for part in (f"--{name}-url", f"{site}/{name}")
    ]


@pytest.fixture
def lti(tmp_path):
    environment = {"GRADER_DATA_DIR": str(tmp_path), "GRADER_PUBLIC_URL": "https://g.example.edu"}
    return lambda *arguments: CliRunner(env=environment).invoke(main, ["lti", *arguments])


def test_deployments_are_added_listed_and_disabled(lti):
    for deployment in ("1", "2", "2"):
        assert lti("add", *NAMES, "--deployment-id", deployment, *addresses(SITE)).exit_code == 0
    assert lti("disable", *NAMES, "--deployment-id", "2").exit_code == 0
    assert lti("list").stdout.splitlines() == [
        f"{SITE}  client id client",
        "  deployment 1",
        "  deployment 2  (disabled)",
    ]
    assert lti("disable", *NAMES, "--deployment-id", "3").exit_code == 1


def test_a_registration_names_its_deployments_or_lets_in_any(lti):
    assert "--deployment-id" in lti("add", *NAMES, *addresses(SITE)).stderr
    assert lti("add", *NAMES, "--any-deployment", *addresses(SITE)).exit_code == 0
    assert "let in at their first launch" in lti("list").stdout


def test_plain_http_is_for_loopback_only(lti):
    refused = lti("add", *NAMES, "--deployment-id", "1", *addresses("http://lms.example.edu"))
    assert (refused.exit_code, "--auth-url" in refused.stderr) == (1, True)
    assert lti("list").stdout == ""
    assert (
        lti("add", *NAMES, "--deployment-id", "1", *addresses("http://localhost:9")).exit_code == 0
    )
    assert lti("add", *NAMES).exit_code == 2


def test_other_addresses_replace_a_registration_only_when_asked_to(lti):
    assert lti("add", *NAMES, "--deployment-id", "1", *addresses(SITE)).exit_code == 0
    moved = ["add", *NAMES, "--deployment-id", "1", *addresses("https://new.example.edu")]
    assert "--replace" in lti(*moved).stderr
    assert [lti(*moved, *more).exit_code for more in ([], ["--replace"], [])] == [1, 0, 0]


def test_what_an_administrator_needs_is_printed_alone(lti):
    assert lti("invite").stdout.startswith("https://g.example.edu/lti/register/")
    assert "course_history=$Context.id.history" in lti("config").stdout.splitlines()
    canvas = json.loads(lti("config", "--canvas").stdout)
    assert canvas["target_link_uri"] == "https://g.example.edu/lti/launch"
    key = lti("public-key").stdout
    assert key.startswith("-----BEGIN PUBLIC KEY-----")
    lti("rotate-keys")
    assert lti("public-key").stdout == key
    lti("rotate-keys", "--now")
    assert lti("public-key").stdout != key


def test_a_running_server_delivers_by_itself_once_the_lms_is_back(tmp_path):
    lms = StrictLms(MOODLE)
    with closing(lms.server), Deployment(tmp_path, sweep_seconds=0.1) as deployment:
        deployment.serve()
        names = ["--issuer", lms.issuer, "--client-id", lms.client_id, "--deployment-id", "1"]
        deployment.run("lti", "add", *names, *addresses(lms.url))
        lms.tool_url = deployment.url
        lms.fetch_tool_keys = lambda: deployment.client().get("/lti/jwks").json()
        homework = Homework.assign(deployment.instructor())
        course = lms.course()
        link = lms.link(course, assignment=homework.id)
        for user in (course.instructor(), course.student("5")):
            with httpx.Client(follow_redirects=True, trust_env=False, timeout=60) as browser:
                signed = browser.post(f"{deployment.url}/lti/login", data=lms.login(user, link))
                (form,) = forms_in(signed)
                assert "Homework 1" in browser.post(form.action, data=form.fields).text

        lms.interrupt = lambda: ("", 503) if lms.count("/scores") == 1 else None
        variant = homework.draw("5")
        homework.submit(variant, right_answers(variant))
        wait_until(lambda: link.column.grades, "the score to arrive")
        assert (link.column.grades, lms.count("/scores"), lms.complaints) == ({"5": 100}, 2, [])
