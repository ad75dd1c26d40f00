import pytest

from grader.lms.exports.tex import with_tex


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
        ("<mtext>5% {of} &lt;b&gt;</mtext>", r"\text{5% }\{\text{of}\}\text{ &lt;b&gt;}"),
    ],
)
def test_mathml_becomes_tex(mathml, tex):
    assert with_tex(f"<p><math>{mathml}</math></p>") == rf"<p>\({tex}\)</p>"


def test_a_block_stays_a_block():
    assert with_tex('<math display="block"><mi>x</mi></math>') == r"\[x\]"
