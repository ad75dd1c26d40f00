import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.lms.exports.canvas_html import question_text
from grader.lms.exports.tex import with_tex
from grader.templates.text.markdown import render


@pytest.mark.parametrize(
    ("mathml", "tex"),
    [
        ("<mfrac><mi>P</mi><mrow><mn>3</mn><mi>E</mi></mrow></mfrac>", r"\frac{P}{3E}"),
        ("<msubsup><mi>θ</mi><mi>B</mi><mn>2</mn></msubsup>", "{θ}_{B}^{2}"),
        ("<mroot><mi>a</mi><mn>3</mn></mroot><msqrt><mi>b</mi></msqrt>", r"\sqrt[3]{a}\sqrt{b}"),
        (
            "<mrow><mo>⟨</mo><mi>x</mi><mo>−</mo><mi>a</mi><mo>⟩</mo></mrow>",
            r"\left\langle x-a\right\rangle ",
        ),
        ("<mi>a</mi><mo>&lt;</mo><mi>L</mi>", r"a\lt L"),
        ('<mi>kN</mi><mo>·</mo><mi mathvariant="normal">m</mi>', r"\mathrm{kN}\cdot \mathrm{m}"),
        ("<mover><mi>x</mi><mo>¯</mo></mover>", r"\overline{x}"),
        ("<mtext>5% {of} &lt;b&gt;</mtext>", r"\text{5}\%\text{ }\{\text{of}\}\text{ &lt;b&gt;}"),
    ],
)
def test_mathml_becomes_tex(mathml, tex):
    assert with_tex(f"<p><math>{mathml}</math></p>") == rf"<p>\({tex}\)</p>"


def test_a_block_stays_a_block():
    assert with_tex('<math display="block"><mi>x</mi></math>') == r"\[x\]"


def shown(latex):
    return render(f"${latex}$", lambda name, unit: name, inline=True).html


@pytest.mark.parametrize(
    ("latex", "tex"),
    [
        (r"8\text{ kN}", r"8\text{ kN}"),
        (r"8~x", r"8\text{ }x"),
        (r"8\ x", r"8\text{ }x"),
        (r"8\,x\quad y", r"8\,x\quad y"),
        (r"y''", r"y{}^{\prime\prime }"),
        (r"\binom{n}{2}", r"\left({{n}\atop {2}}\right)"),
        (r"\left.x\right|", r"\left.x\right|"),
        (r"\left\lceil x\right\rceil", r"\left\lceil x\right\rceil "),
        (r"\substack{a\\b}", r"\substack{a\\{}b}"),
        (r"\underbrace{wL}", r"\underbrace{wL}"),
        (r"\widehat{AB}\ddot{u}", r"\widehat{AB}\ddot{u}"),
    ],
)
def test_an_authors_maths_keeps_its_meaning(latex, tex):
    assert with_tex(shown(latex)) == rf"\({tex}\)"


def test_cases_keep_a_brace_as_tall_as_they_are():
    tex = with_tex(shown(r"\begin{cases} a & b \\ c & d \end{cases}"))
    assert tex.startswith(r"\(\left\{\begin{array}") and tex.endswith(r"\end{array}\right.\)")


ATOMS = st.sampled_from(
    [
        *"x2=<>&%#~'|([)]é°\u00a0\x01\x0b",
        r"\ ",
        r"\,",
        r"\!",
        r"\\",
        r"\{",
        r"\alpha ",
        r"\sum ",
        "",
    ]
)
FORMS = [
    "@@",
    "{@}^{@}",
    "@_@",
    r"\frac{@}{@}",
    r"\sqrt[@]{@}",
    r"\text{@ @}",
    r"\left(@\right.@",
    r"\overset{@}{@}",
    r"\int\limits_{@}^{@}",
    r"\underbrace{@}_{@}",
    r"\hspace{@}@",
    r"\begin{pmatrix}@&@\end{pmatrix}",
]


def filled(form, first, second):
    return form.replace("@", first, 1).replace("@", second, 1)


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.recursive(ATOMS, lambda inner: st.builds(filled, st.sampled_from(FORMS), inner, inner)))
def test_any_maths_that_a_statement_accepts_exports(latex):
    html = shown(latex)
    assert "<mspace" not in question_text(html)
    exported = with_tex(html)
    assert "<math" not in exported
    if "<math" in html:
        tex = re.sub(r"\\[\\{}]", "", exported)
        assert tex.count("{") == tex.count("}")
        assert len(re.findall(r"\\left\b", tex)) == len(re.findall(r"\\right\b", tex))
