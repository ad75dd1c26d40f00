from contextlib import closing

import httpx

from grader.lms import registrations
from grader.lms.protocol.platform import Platform
from grader.lms.roster import sync_due_rosters
from grader.store.tables import CourseMember
from tests.support.homework import right_answers
from tests.support.lms.browsing import forms_in
from tests.support.lms.serving import Served
from tests.support.lms.third_party import ThirdPartyPlatform


def send_form(client, page, **fields):
    form = forms_in(page)[0]
    return client.post(page.url.join(form.action), data=form.fields | fields).raise_for_status()


def test_deep_linking_launch_roster_and_score_against_lti1p3platform(open_school):
    with closing(Served()) as tool, httpx.Client(follow_redirects=True) as client:
        school = open_school(public_url=tool.url)
        tool.app = school.app
        platform = ThirdPartyPlatform(tool.url)
        with closing(platform.server):
            urls = [f"{platform.url}/{name}" for name in ("auth", "token", "jwks")]
            registered = Platform(platform.url, "client", *urls)
            registrations.add_platform(school.service, registered, ["deployment"])
            homework = school.homework()

            picker = send_form(client, client.get(platform.login_url("teacher", "pick")))
            send_form(client, send_form(client, picker, action="choose", assignment=homework.id))
            assert [item["custom"]["assignment"] for item in platform.items] == [homework.id]

            for sub in ("teacher", "student-1"):
                page = send_form(client, client.get(platform.login_url(sub, "open")))
                assert "Homework 1" in page.text
            sync_due_rosters(school.service)
            names = {member.name for member in school.rows(CourseMember, role="student")}
            assert names == {"student-1", "student-2"}

            variant = homework.draw("student-1")
            homework.submit(variant, right_answers(variant))
            school.deliver()
    assert [column["label"] for column in platform.columns] == ["Homework 1"]
    ((whose, score),) = platform.scores.items()
    assert (whose, score["scoreGiven"], score["scoreMaximum"]) == (("0", "student-1"), 1, 1)
