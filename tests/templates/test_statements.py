import re

import pytest

from grader.figures.lettering import literal
from grader.notation.dimensions import FORCE, LENGTH
from grader.templates.text.markdown import render, statement_faults

NAMES = {"L": LENGTH, "load": FORCE, "P_1": FORCE, "section": None}


def rendered(source, value="4 m", inline=False):
    return render(source, lambda name, unit: literal(f"{value}{unit or ''}"), inline)


def test_markdown_maths_and_values_come_together():
    worded = rendered("A **steel** beam {L} long.\nTake $\\frac{PL^3}{3EI}$.\n\n- one\n- {L:ft}")
    assert worded.text == "A steel beam 4 m long. Take PL³/(3EI).\n\n- one\n- 4 mft"
    assert "<strong>steel</strong> beam 4 m long" in worded.html
    assert "<mfrac>" in worded.html
    assert "<li>one</li>" in worded.html


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("$\\frac{L}{2}$", "L/2"),
        ("`{L}`", "{L}"),
        ("\\{L}", "{L}"),
        ("{P_1} and {P_1}", "4 m and 4 m"),
        ("It costs $5 or $6.", "It costs $5 or $6."),
        ("$\\theta_B \\le 10^{-3}$", "θ_B ≤ 10⁻³"),
        ("$P\\sin\\alpha$", "P sin α"),
        ("$\\sqrt{a+b}$", "√(a + b)"),
    ],
)
def test_a_value_is_printed_only_outside_maths_and_code(source, text):
    assert rendered(source).text == text


@pytest.mark.parametrize(
    "source",
    [
        "<script>alert(1)</script> <b onclick=x>b</b>",
        "[link](javascript:alert(1))",
        "![picture](https://example.edu/a.png)",
        "$\\text{<img src=x onerror=alert(1)>}$",
        "$\\href{javascript:alert(1)}{a}$",
        '$\\style{color:red}{a} \\color{red" onclick="x}{b}$',
        "| a |\n| -: |\n| b |",
    ],
)
def test_an_authors_text_cannot_become_markup(source):
    tags = " ".join(re.findall("<[^>]*>", rendered(source).html))
    assert not re.search(r"script:|<script|<img|<b\b|\bon\w+=|style=", tags)


def test_a_value_is_never_read_as_markdown_or_html():
    worded = rendered("{section}", value="*a* <i> $b$")
    assert (worded.text, worded.html) == ("*a* <i> $b$", "<p>*a* &lt;i&gt; $b$</p>")


def test_a_prompt_has_no_paragraph():
    assert rendered("1. Find *it*", inline=True).html == "1. Find <em>it</em>"


@pytest.mark.parametrize(
    ("source", "fault"),
    [
        ("{laod}", "did you mean {load}?"),
        ("{l}", "did you mean {L}?"),
        ("{zzz}", "for a plain brace"),
        ("{L:kN}", "L is a length, but `kN` is a force"),
        ("{L:furlongz}", "furlongz"),
        ("{section:mm}", "has no unit"),
        ("$\\frac{a$", "braces do not pair up"),
        ("$\\frac{a}$", "cannot be read"),
        ("$\\thetta$", "\\thetta is not a known command"),
        ("$a^$", "cannot be read"),
        ("$\\newcommand{\\a}{\\a\\a}\\a$", "macros cannot be defined"),
        ("$" + "{" * 900 + "a" + "}" * 900 + "$", "cannot be read"),
        ("$L = {L}$", "put it after the closing $"),
    ],
)
def test_a_fault_says_what_to_change(source, fault):
    [found] = statement_faults(source, NAMES)
    assert fault in found


def test_a_sound_statement_has_no_faults():
    source = (
        "{section} spans {L:ft}; $y = \\frac{P_1 L^3}{3EI}$ and {1, 2}.\n\n$$\\int_0^L M\\,dx$$"
    )
    assert statement_faults(source, NAMES) == []
