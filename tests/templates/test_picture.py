"""The author's own picture: what is accepted, and that it goes wherever the problem does."""

import base64
import io
import random
import re
from zipfile import ZipFile

import pytest
from click.testing import CliRunner
from PIL import Image

from grader.cli.bundle import bundle
from grader.lms.exports.moodle import write_moodle_xml
from grader.lms.exports.qti import write_qti
from grader.lms.exports.quizzes import Quiz, QuizOptions, QuizProblem
from grader.presenting.present import present
from grader.template_loader import load_template, read_template
from grader.templates.faults import TemplateError
from grader.worked.standalone_page import render_page

SOURCE = """\
picture: {file: crane.png, alt: 'A jib "crane" <script>'}
parameters: {P: 7 kN}
statement: The jib lifts a load.
beam:
  length: 2 m
  supports: [{type: fixed, at: 0}]
  loads: [{type: force, at: 2 m, down: P}]
questions:
  R: {ask: reaction(0), unit: kN}
"""
RED = (200, 30, 30)
SCRIPT = b"<script>alert(1)</script>"


def file_of(image=None, format="png", **options):
    written = io.BytesIO()
    (image or Image.new("RGB", (40, 20), RED)).save(written, format, **options)
    return written.getvalue()


def loaded(folder, contents, source=SOURCE):
    (folder / "crane.png").write_bytes(contents)
    (folder / "jib.yaml").write_text(source)
    return load_template(folder / "jib.yaml")


def served(template):
    html = present(template.variant(0)).statement_html
    return base64.b64decode(re.search('base64,([^"]*)', html)[1])


@pytest.mark.parametrize("format", ["png", "jpeg", "gif", "webp"])
def test_only_the_pixels_of_a_file_are_served(tmp_path, format):
    template = loaded(tmp_path, file_of(format=format, comment=SCRIPT) + SCRIPT)
    assert SCRIPT not in served(template)
    assert Image.open(io.BytesIO(served(template))).getpixel((5, 5)) == pytest.approx(RED, abs=6)
    page = render_page(template.variant(0))
    assert 'alt="A jib &quot;crane&quot; &lt;script&gt;"' in page
    assert "<svg" in page


def test_a_large_photograph_is_turned_upright_and_shrunk(tmp_path):
    noise = Image.frombytes("RGB", (1500, 750), random.Random(1).randbytes(1500 * 750 * 3))
    sideways = Image.Exif()
    sideways[0x0112] = 6
    contents = served(loaded(tmp_path, file_of(noise, "jpeg", exif=sideways)))
    width, height = Image.open(io.BytesIO(contents)).size
    assert (len(contents) <= 150_000, height) == (True, 2 * width)


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        (lambda: b"<svg xmlns='http://www.w3.org/2000/svg'>" + SCRIPT + b"</svg>", "not a whole"),
        (lambda: b"", "not a whole"),
        (lambda: file_of()[:50], "not a whole"),
        (lambda: file_of() + bytes(10_000_000), "10 MB"),
        (lambda: file_of(Image.new("1", (8000, 8000))), "million pixels"),
    ],
)
def test_what_is_no_image_or_too_large_is_refused_with_its_line(tmp_path, contents, message):
    with pytest.raises(TemplateError, match=f"jib.yaml:1: .*{message}"):
        loaded(tmp_path, contents())


def test_no_file_is_read_outside_the_templates_folder_or_for_a_template_sent_as_text(
    tmp_path, monkeypatch
):
    (tmp_path / "crane.png").write_bytes(file_of())
    (tmp_path / "inner").mkdir()
    with pytest.raises(TemplateError, match="must be in the template's folder"):
        loaded(tmp_path / "inner", file_of(), SOURCE.replace("crane.png", "../crane.png"))
    monkeypatch.chdir(tmp_path)
    with pytest.raises(TemplateError, match="did not come with this template"):
        read_template(SOURCE, "jib")


def test_a_bundle_needs_no_other_file(tmp_path):
    template = loaded(tmp_path, file_of())
    printed = CliRunner().invoke(bundle, [str(tmp_path / "jib.yaml")]).output
    assert served(read_template(printed, "jib")) == served(template)


def test_in_place_of_the_figure_it_leaves_no_value_untold(tmp_path):
    source = SOURCE.replace("picture: {", "picture: {replaces_figure: true, ")
    shown = present(loaded(tmp_path, file_of(), source).variant(0))
    assert shown.figure_svg == ""
    assert "Take P = 7 kN" in " ".join(shown.statement.split())


def test_it_is_exported_as_a_file_of_the_quiz(tmp_path):
    template = loaded(tmp_path, file_of())
    canvas, moodle = io.BytesIO(), io.BytesIO()
    for write, file in ((write_qti, canvas), (write_moodle_xml, moodle)):
        write(Quiz("Q", [QuizProblem(template)], QuizOptions(1, solutions=False)), file)
    (name,) = (name for name in ZipFile(canvas).namelist() if "picture-" in name)
    assert ZipFile(canvas).read(name) == served(template)
    assert base64.b64encode(served(template)) in moodle.getvalue()
    assert b"data:image" not in moodle.getvalue()
