import re
from html import unescape
from urllib.parse import urljoin


def test_a_student_reaches_the_guide_to_typing_from_a_problem_and_comes_back(site, course):
    student = course.enrol("Student 1")
    variant = course.draw(student, course.assign())
    client = site.visit(student).client
    problem = client.get(f"/variants/{variant.id}").text
    guide = client.get(re.search(r'href="([^"]+)">How to type an answer', problem)[1]).text
    assert "<code>8.31 mm down</code>" in guide
    assert "<code>P&lt;x-a&gt;^2</code>" in guide
    assert f'href="/variants/{variant.id}">Back to the problem' in guide


def test_every_link_in_the_instructors_guide_leads_to_a_page_and_a_heading(site, course):
    client = site.visit(course.instructor).client
    pages, waiting = {}, ["/guide/instructors"]
    while waiting:
        address = waiting.pop()
        path, _, heading = address.partition("#")
        if path not in pages:
            reply = client.get(path)
            assert reply.status_code == 200, path
            pages[path] = reply.text.partition("<article")[2]
            links = re.findall(r'<a href="([^"]+)"', pages[path])
            waiting += [urljoin(path, unescape(link)) for link in links]
        assert not heading or f'id="{heading}"' in pages[path], address
    assert {"/guide/templates", "/guide/answers", "/guide/lms"} <= pages.keys()
    assert not any("<img" in page for page in pages.values())
    assert client.get("/guide/operations").status_code == 404
