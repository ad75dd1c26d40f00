import re
from html import unescape

from tests.support.lms.quirks import MOODLE


def test_the_exports_page_offers_the_assignments_own_scores_and_warns_of_the_lms(school):
    lesson = school.lesson(MOODLE)
    lesson.arrive("5")
    lesson.arrive("6")
    lesson.answer_all("5")
    browser = school.browser()
    landed = browser.launch(lesson.lms, lesson.instructor, lesson.link)

    def follow(page, ending):
        address = re.search(rf'href="([^"]*{ending}(?:\?[^"]*)?)"', page)[1]
        return browser.get(landed.url.join(unescape(address))).text

    page = follow(landed.text, "/exports")
    assert "only published assignments" in page and "Neither LMS rescales" in page
    scores = follow(page, "moodle.csv")
    assert "Student 5" in scores and "Student 6" not in scores
    assert "an empty cell erases a grade" in follow(page, f"{lesson.course_id}/lms")
