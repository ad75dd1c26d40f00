"""LaTeX that lecturers write is set as they expect."""

import pytest

from grader.templates.text.latex_maths import read_latex


@pytest.mark.parametrize(
    ("source", "text"), [(r"\text{5\% R\&D}", "5% R&D"), (r"\sinh u", "sinh u")]
)
def test_commands_leave_no_trace_in_the_text(source, text):
    assert read_latex(source).text == text


def test_aligned_equations_get_a_row_each():
    maths = read_latex(r"\begin{aligned} a &= b \\ c &= d \end{aligned}")
    assert maths.html.count("<mtr>") == 2
    assert "&" not in maths.text


def test_a_unit_of_one_letter_is_upright():
    assert "<mi>m</mi>" not in read_latex(r"4\,\mathrm{m}^2").html
