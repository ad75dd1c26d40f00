import re

import pytest
from click.testing import CliRunner

from grader.cli import main
from tests.support.browser import PHONE, accessibility_faults, chromium, overflow
from tests.support.cases import CASES

CANTILEVER = str(CASES / "structures" / "cantilever-load-short-of-tip.yaml")


def render(*arguments):
    return CliRunner().invoke(main, ["render", *arguments])


def visible(html):
    return re.sub(r"<style>.*</style>|<[^>]*>", " ", html, flags=re.DOTALL)


def test_the_page_has_the_problem_and_no_answer(tmp_path):
    out = tmp_path / "page.html"
    assert render(CANTILEVER, "--seed", "4711", "-o", str(out)).exit_code == 0
    html = out.read_text(encoding="utf-8")
    assert html.count("<svg") == 1
    assert "40 kN" in visible(html)
    assert not re.search("8.308|4711|Answer", visible(html))


def test_the_solution_adds_answers_diagrams_and_working():
    words = visible(render(CANTILEVER, "--solution").stdout)
    for part in ("−8.308 mm", "Worked solution", "Shear force diagram", "Deflection diagram"):
        assert part in words


def test_a_method_picks_the_working():
    pages = [render(CANTILEVER, "--method", name).stdout for name in ("integration", "macaulay")]
    assert all("Worked solution" in page for page in pages)
    assert ["Macaulay" in visible(page) for page in pages] == [False, True]


def test_a_bank_id_and_a_seed_pick_the_variant():
    pages = [render("cantilever-tip-load", "--seed", seed).stdout for seed in "112"]
    assert pages[0] == pages[1] != pages[2]


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["cantilever-tip-laod"], 1, "did you mean `cantilever-tip-load`?"),
        ([CANTILEVER, "--method", "guessing"], 2, "moment-area"),
        ([CANTILEVER, "--method", "three-moment"], 1, "Methods that apply: "),
        ([CANTILEVER, "-o", "no/such/folder/page.html"], 1, "cannot be written"),
    ],
)
def test_a_fault_is_a_message(arguments, status, message):
    result = render(*arguments)
    assert (result.exit_code, result.stdout) == (status, "")
    assert message in result.stderr


def test_nothing_is_overwritten_by_a_failure_or_by_mistake(tmp_path):
    source = tmp_path / "broken.yaml"
    source.write_text("title: [")
    out = tmp_path / "page.html"
    out.write_text("earlier")
    assert render(str(source), "-o", str(out)).exit_code == 1
    assert render(str(source), "-o", str(source)).exit_code == 2
    assert (source.read_text(), out.read_text()) == ("title: [", "earlier")


def test_the_page_needs_no_other_file_and_suits_a_phone(tmp_path):
    out = tmp_path / "page.html"
    render("cantilever-tip-load", "--solution", "-o", str(out))
    requests = []
    with chromium() as browser:
        page = browser.new_page(viewport=PHONE)
        page.on("request", lambda request: requests.append(request.url))
        page.goto(out.as_uri())
        fonts = page.evaluate(
            """async () => [...await document.fonts.ready]
                .filter((font) => font.status === "loaded").map((font) => font.family)"""
        )
        assert "Grader Maths" in fonts
        assert overflow(page) == 0
        assert accessibility_faults(page) == []
    assert [url for url in requests if not url.startswith("data:")] == [out.as_uri()]
