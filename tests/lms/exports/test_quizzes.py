"""Each export is read back as its importer would, and checked against the textbook's formulas."""

import base64
import io
import re
import struct
from html import unescape
from urllib.parse import unquote
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest

from grader.authoring.template import read_template
from grader.course.errors import Invalid
from grader.lms.exports import pictures
from grader.lms.exports.moodle import write_moodle_xml
from grader.lms.exports.qti import write_qti
from grader.lms.exports.quizzes import Quiz, QuizOptions, QuizProblem

BEAM = """\
title: "Tip load <&> ]]> é"
method: integration
parameters:
  P: {choices: [10, 20, 30], unit: kN}
  L: 2 m
  EI: 80 MN*m^2
statement: "A cantilever {L} long carries {P}. Take $EI$ = {EI}. <script>x</script> _____"
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}]
  loads: [{type: force, at: B, down: P}]
questions:
"""
TIP = "  tip: {ask: deflection(B), unit: mm, weight: 1.5, unit_required: true}\n"
SLOPE = "  slope: {ask: slope(B), unit: rad, tolerance: 2%, prompt: 'Slope? `{1:SA:=x}` `{#1}`'}\n"
FORMULA = "  formula: {ask: deflection(B), in_terms_of: [P, L, EI]}\n"
SKETCH = "  shear: {sketch: shear}\n"
FIELD = re.compile(r"\{(\d+):NUMERICAL:=([-\d.]+):([\d.]+)\}")


def tip_in_mm(load):
    return -load * 2**3 / (3 * 80)


def slope_in_rad(load):
    return -load * 2**2 / (2 * 80_000)


def load_in(html):
    return int(re.search(r"carries (\d+)\s*kN", re.sub("<[^>]*>", "", html))[1])


def written(write, *questions, title="Week 3", **options):
    template = read_template(BEAM + "".join(questions), "tip-load")
    quiz = Quiz(title, [QuizProblem(template, 5)], QuizOptions(**{"variants": 3, **options}))
    file = io.BytesIO()
    write(quiz, file)
    return file.getvalue(), quiz.notes


def moodle(*questions, **options):
    contents, notes = written(write_moodle_xml, *questions, **options)
    root = ElementTree.fromstring(contents)
    assert root.tag == "quiz"
    return list(root), notes


def qti(*questions, **options):
    archive = ZipFile(io.BytesIO(written(write_qti, *questions, **options)[0]))
    manifest = ElementTree.fromstring(archive.read("imsmanifest.xml"))
    listed = {}
    for resource in manifest.iterfind(".//{*}resource"):
        listed.setdefault(resource.get("type"), []).append(resource.find("{*}file").get("href"))
    assert {path for paths in listed.values() for path in paths} == {*archive.namelist()} - {
        "imsmanifest.xml"
    }
    (path,) = listed["imsqti_xmlv1p2"]
    assert path.replace(path.rpartition("/")[2], "assessment_meta.xml") in archive.namelist()
    return ElementTree.fromstring(archive.read(path)), archive, listed["webcontent"]


def assert_is_a_picture(png):
    assert png.startswith(b"\x89PNG\r\n\x1a\n")
    width, height = struct.unpack(">II", png[16:24])
    assert width > 200 and height > 50


def test_one_number_is_a_moodle_numerical_question_with_an_absolute_tolerance():
    (category, *questions), notes = moodle(TIP, title="Week 3/4")
    assert category.findtext("category/text") == "$course$/top/Week 3//4/tip-load"
    assert {load_in(one.findtext("questiontext/text")) for one in questions} == {10, 20, 30}
    for question in questions:
        text = question.findtext("questiontext/text")
        tip = tip_in_mm(load_in(text))
        assert (question.get("type"), question.find("answer").get("fraction")) == (
            "numerical",
            "100",
        )
        assert float(question.findtext("answer/text")) == pytest.approx(tip, rel=1e-9)
        assert float(question.findtext("answer/tolerance")) == pytest.approx(-tip / 100)
        assert question.findtext("name/text").startswith("Tip load <&> ]]> é")
        assert "Upward is positive. Enter only the number, in mm." in text
        assert not any(unwanted in text for unwanted in ("<script", "_____", "Type the unit"))
    assert notes == []


def test_several_numbers_are_a_cloze_with_whole_weights_and_no_stray_fields():
    (_, *questions), _ = moodle(TIP, SLOPE, solutions=False)
    for question in questions:
        text = question.findtext("questiontext/text")
        tip, slope = tip_in_mm(load_in(text)), slope_in_rad(load_in(text))
        numbers = [float(number) for field in FIELD.findall(text) for number in field]
        assert question.get("type") == "cloze"
        assert numbers == pytest.approx([3, tip, -tip / 100, 2, slope, -slope / 50])
        assert not re.search(r"\{\d*:|\{#", FIELD.sub("", text))
        assert "{1:SA:=x}" in unescape(text)
        assert "Worked solution" not in question.findtext("generalfeedback/text")


def test_moodle_gets_png_files_beside_the_text_that_uses_them_and_maths_as_tex():
    (_, question), _ = moodle(TIP, variants=1)
    assert "Worked solution" in question.findtext("generalfeedback/text")
    assert question.find("questiontext/file") is not None
    for holder in (question.find("questiontext"), question.find("generalfeedback")):
        text, files = holder.findtext("text"), holder.findall("file")
        assert holder.get("format") == "html"
        assert r"\(" in text and "<math" not in text and "<svg" not in text
        used = set(re.findall(r'src="@@PLUGINFILE@@/([^"]+)" alt="[^"]', text))
        assert used == {file.get("name") for file in files}
        for file in files:
            assert (file.get("path"), file.get("encoding")) == ("/", "base64")
            assert_is_a_picture(base64.b64decode(file.text))


def test_lettering_is_drawn_with_no_font_on_the_machine():
    frame = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30">{}</svg>'
    text = '<text y="20" font-family="Missing, serif" font-style="{}">θ = 3 kN</text>'
    figures = ["", text.format("normal"), text.format("italic")]
    _, drawn = pictures.with_pictures("".join(map(frame.format, figures)), str)
    assert len({picture.png for picture in drawn}) == 3


def test_formulas_and_sketches_are_left_out_and_reported():
    (_, *questions), notes = moodle(TIP, FORMULA, SKETCH, variants=9, solutions=False)
    assert [question.get("type") for question in questions] == ["numerical"] * 3
    assert notes == [
        "tip-load: formulas and sketches left out: formula, shear.",
        "tip-load: only 3 different variants could be drawn.",
    ]
    with pytest.raises(Invalid, match="formula or a sketch"):
        moodle(FORMULA)


def test_as_essays_they_have_categories_of_their_own_and_a_model_answer():
    written_out, _ = moodle(TIP, FORMULA, SKETCH, variants=1, essays=True, solutions=False)
    categories = [one.findtext("category/text").rpartition("/")[2] for one in written_out[::2]]
    assert categories == ["tip-load", "tip-load (formula)", "tip-load (shear)"]
    _, formula, sketch = written_out[1::2]
    assert r"\frac" in formula.findtext("graderinfo/text")
    assert sketch.find("graderinfo/file") is not None
    assert sum(float(one.findtext("defaultgrade")) for one in written_out[1::2]) == pytest.approx(
        5, abs=1e-4
    )


def test_canvas_draws_one_variant_of_each_part_with_even_bounds_in_scaled_units():
    root, _, _ = qti(TIP, SLOPE, solutions=False)
    assert root.tag == "{http://www.imsglobal.org/xsd/ims_qtiasiv1p2}questestinterop"
    tips, slopes = root.findall("{*}assessment/{*}section/{*}section")
    for group, points, unit, formula, share in [
        (tips, "3", "mm", tip_in_mm, 0.01),
        (slopes, "2", "mrad", lambda load: 1000 * slope_in_rad(load), 0.02),
    ]:
        assert group.findtext(".//{*}selection_number") == "1"
        assert group.findtext(".//{*}points_per_item") == points
        assert len(group.findall("{*}item")) == 3
        for item in group.findall("{*}item"):
            assert item.findtext(".//{*}fieldentry") == "numerical_question"
            assert item.find(".//{*}response_str/{*}render_fib").get("fibtype") == "Decimal"
            assert item.findtext(".//{*}setvar[@varname='SCORE']") == "100"
            text = item.findtext("{*}presentation//{*}mattext[@texttype='text/html']")
            assert f"Enter only the number, in {unit}." in text
            tests = ("{*}varequal", "{*}and/{*}vargte", "{*}and/{*}varlte")
            bounds = [item.findtext(f".//{{*}}or/{test}") for test in tests]
            assert all(re.fullmatch(r"-?\d+(\.\d{1,4})?", bound) for bound in bounds)
            value, least, most = map(float, bounds)
            right = formula(load_in(text))
            assert value == pytest.approx(right, abs=5e-5)
            assert most - value == pytest.approx(value - least)
            assert most - value == pytest.approx(-right * share, abs=2e-4)
    idents = [one.get("ident") for one in root.iterfind(".//{*}item")]
    assert len(set(idents)) == 6


def test_every_image_in_a_canvas_quiz_is_in_its_package_once():
    root, archive, images = qti(TIP, FORMULA, variants=1, essays=True)
    html = " ".join(text.text for text in root.iterfind(".//{*}mattext"))
    sources = {unquote(source) for source in re.findall(r'<img src="([^"]+)"', html)}
    assert sources == {f"$IMS-CC-FILEBASE$/{path}" for path in images}
    assert len(archive.namelist()) == len(set(archive.namelist()))
    assert "Worked solution" in root.findtext(".//{*}itemfeedback//{*}mattext")
    assert "essay_question" in [entry.text for entry in root.iterfind(".//{*}fieldentry")]
    for path in images:
        assert_is_a_picture(archive.read(path))
