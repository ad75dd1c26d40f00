"""Each export is read back as its importer would, and checked against the textbook's formulas."""

import base64
import io
import re
import struct
from html import unescape
from urllib.parse import unquote
from xml.dom import minidom
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest

from grader.bank import find_template
from grader.course.service.errors import Invalid
from grader.lms.exports import pictures
from grader.lms.exports.moodle import write_moodle_xml
from grader.lms.exports.qti import write_qti
from grader.lms.exports.quizzes import Quiz, QuizOptions, QuizProblem
from grader.template_loader import read_template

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


def written(write, *questions, title="Week 3", points=5, **options):
    template = read_template(BEAM + "".join(questions), "tip-load")
    quiz = Quiz(title, [QuizProblem(template, points)], QuizOptions(**{"variants": 3, **options}))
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
        assert "Upward is positive. Enter the number, and choose its unit, such as mm." in text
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
    assert len({picture.contents for picture in drawn}) == 3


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


def test_moodle_gets_html_as_cdata_so_that_spaces_between_tags_survive():
    contents, _ = written(write_moodle_xml, TIP, variants=1)
    texts = minidom.parseString(contents).getElementsByTagName("text")
    assert {node.nodeType for text in texts for node in text.childNodes} == {
        minidom.Node.CDATA_SECTION_NODE
    }
    assert b"</span> <span" in contents


def moodle_mark(question, number, unit):
    """Moodle accepts the right digits in any unit, and then takes off the unit penalty."""
    right, margin = (float(question.findtext(f"answer/{tag}")) for tag in ("text", "tolerance"))
    many = {
        one.findtext("unit_name"): float(one.findtext("multiplier"))
        for one in question.iterfind("units/unit")
    }
    if unit in many and abs(number / many[unit] - right) <= margin:
        return 1
    if abs(number - right) > margin:
        return 0
    is_marked = question.findtext("unitgradingtype") != "0"
    return 1 - is_marked * float(question.findtext("unitpenalty"))


def test_in_moodle_the_right_digits_in_a_wrong_unit_earn_nothing():
    (_, question), _ = moodle(TIP, variants=1, solutions=False)
    tip = tip_in_mm(load_in(question.findtext("questiontext/text")))
    assert question.findtext("units/unit/unit_name") == "mm"
    assert [moodle_mark(question, tip, unit) for unit in ("mm", "m", "kN")] == [1, 0, 0]
    assert moodle_mark(question, tip / 1000, "m") == 1

    (_, question), _ = moodle(SLOPE, variants=1, solutions=False)
    slope = slope_in_rad(load_in(question.findtext("questiontext/text")))
    assert [moodle_mark(question, size, "°") for size in (slope * 57.2958, slope)] == [1, 0]


def test_a_pure_number_has_no_menu_of_units():
    (_, question), _ = moodle("  ratio: {ask: deflection(B)/L}\n", variants=1, solutions=False)
    assert (question.find("units"), question.findtext("showunits")) == (None, "3")


@pytest.mark.parametrize(
    ("points", "marks", "said"),
    [
        (5, [3, 2], ""),
        (20, [12, 8], ""),
        (8, [5, 3], "marks made whole for Moodle: tip 5, slope 3"),
        (1, [3, 2], "Each point is 5 marks"),
        (2.5, [3, 2], "Each point is 2 marks"),
        (0, [1, 1], "marks made whole for Moodle: tip 1, slope 1"),
    ],
)
def test_a_cloze_is_worth_its_points_or_the_instructor_is_told(points, marks, said):
    (_, question), notes = moodle(TIP, SLOPE, points=points, variants=1, solutions=False)
    fields = FIELD.findall(question.findtext("questiontext/text"))
    assert [int(field[0]) for field in fields] == marks
    assert float(question.findtext("defaultgrade")) == sum(marks)
    assert [said in note for note in notes] == ([True] if said else [])


def test_where_marks_are_multiplied_all_problems_keep_their_share_of_the_quiz():
    one, two = (read_template(BEAM + asked, "beam") for asked in (TIP, TIP + SLOPE))
    options = QuizOptions(variants=1, solutions=False)
    file = io.BytesIO()
    write_moodle_xml(Quiz("Week 3", [QuizProblem(one, 3), QuizProblem(two, 1)], options), file)
    grades = ElementTree.fromstring(file.getvalue()).iter("defaultgrade")
    assert [float(grade.text) for grade in grades] == [15, 5]


def comments(root):
    return [text.text for text in root.iterfind(".//{*}itemfeedback//{*}mattext")]


def test_feedback_solves_only_the_questions_that_it_belongs_to():
    asked = [
        "  tip: {ask: deflection(B), unit: mm, prompt: First}\n",
        "  slope: {ask: slope(B), unit: rad, prompt: Second}\n",
        "  formula: {ask: deflection(B), in_terms_of: [P, L, EI], prompt: Third}\n",
    ]

    def solved(feedback):
        assert "Worked solution" in feedback
        return [word for word in ("First", "Second", "Third", "in symbols") if word in feedback]

    (_, cloze), _ = moodle(*asked, variants=1)
    assert solved(cloze.findtext("generalfeedback/text")) == ["First", "Second"]
    (_, _, _, essay), _ = moodle(*asked, variants=1, essays=True)
    assert solved(essay.findtext("generalfeedback/text")) == ["Third", "in symbols"]
    assert list(map(solved, comments(qti(*asked, variants=1)[0]))) == [["First"], ["Second"]]


def test_the_working_for_one_part_uses_the_numbers_of_its_statement():
    root, _, _ = qti(TIP, SLOPE)
    for item in root.find(".//{*}section/{*}section").iterfind("{*}item"):
        tip = tip_in_mm(load_in(item.findtext("{*}presentation//{*}mattext")))
        assert f"={tip:.4g}" in comments(item)[0].partition("Worked solution")[2]


def test_a_long_solution_is_shortened_to_what_canvas_can_save_and_keeps_its_answer():
    spans = BEAM.replace("{A: 0, B: L}", "{A: 0, B: L/8, C: L/4, D: L/2, E: 3*L/4, F: L}").replace(
        "at: A}]", "at: A}, {type: roller, at: C}, {type: roller, at: D}, {type: fixed, at: F}]"
    )
    templates = [read_template(spans + TIP, "spans"), find_template("cantilever-tip-load")]
    quiz = Quiz("Week 3", list(map(QuizProblem, templates)), QuizOptions(variants=1))
    file = io.BytesIO()
    write_qti(quiz, file)
    archive = ZipFile(file)
    (path,) = [name for name in archive.namelist() if re.fullmatch(r"(\w+)/\1\.xml", name)]
    long, *short = comments(ElementTree.fromstring(archive.read(path)))
    assert all(len(comment) <= 5120 for comment in (long, *short))
    assert "<h3>Answers</h3>" in long and "<h4>Answer</h4>" in long and "working left out" in long
    assert not any("working left out" in comment for comment in short)
    assert [note for note in quiz.notes if "shortened" in note] == [
        "spans: working shortened to fit a Canvas comment: tip."
    ]


def canvas_question(prompt):
    root, _, _ = qti(f"  tip: {{ask: deflection(B), unit: mm, prompt: '{prompt}'}}\n", variants=1)
    return root.findtext(".//{*}presentation//{*}mattext")


def test_in_canvas_a_space_in_maths_is_a_character():
    text = canvas_question(r"Under $8\,\text{kN}$?")
    assert "<mspace" not in text
    assert "8\u2009kN" in re.sub("<[^>]*>", "", text)


def test_a_question_too_long_for_canvas_as_mathml_is_written_as_tex():
    text = canvas_question(r"$\frac{a_1+b_2}{c_3}$ " * 90)
    assert len(text) <= 16384 and text.count(r"\frac") == 90


CHOICES = """\
  one: {options: {a: 'Sags $x^2$', b: Hogs <b>}, correct: b}
  all: {options: {v: Shear, m: Moment, s: Slope, y: Deflection, w: Load}, correct: [s, y]}
"""


def test_moodle_marks_a_choice_and_gives_nothing_for_ticking_all():
    questions, notes = moodle(TIP, CHOICES, variants=1)
    one, several = (each for each in questions if each.get("type") == "multichoice")

    def shares(question):
        return {a.findtext("text"): a.get("fraction") for a in question.iterfind("answer")}

    assert (one.findtext("single"), several.findtext("single")) == ("true", "false")
    assert shares(one)["Hogs &lt;b&gt;"] == "100" and sorted(shares(one).values()) == ["0", "100"]
    wrong = dict.fromkeys(("Shear", "Moment", "Load"), "-33.33333")
    assert shares(several) == {"Slope": "50", "Deflection": "50", **wrong}
    assert notes == []


def test_canvas_marks_a_choice():
    def right_of(item):
        words = {
            label.get("ident"): label.findtext(".//{*}mattext")
            for label in item.iterfind(".//{*}response_label")
        }
        tests = [*item.iterfind(".//{*}conditionvar/{*}varequal")]
        tests += item.iterfind(".//{*}and/{*}varequal")
        return item.findtext(".//{*}fieldentry"), {words[test.text] for test in tests}

    assert list(map(right_of, qti(CHOICES, variants=1)[0].iterfind(".//{*}item"))) == [
        ("multiple_choice_question", {"Hogs &lt;b&gt;"}),
        ("multiple_answers_question", {"Slope", "Deflection"}),
    ]


def test_conditions_and_diagrams_go_as_essays():
    asked = "  bc: {conditions: boundary}\n  fbd: {sketch: free-body}\n"
    questions, _ = moodle(asked, variants=1, essays=True)
    conditions, body = (each for each in questions if each.get("type") == "essay")
    assert "= 0" in conditions.findtext("graderinfo/text").replace("=0", "= 0")
    assert "a vertical force and a couple" in body.findtext("graderinfo/text")
