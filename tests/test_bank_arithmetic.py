"""Keys of the bank's problems equal what a lecturer works out from the same values."""

import pytest

from grader.bank import find_template
from tests.support.bank_arithmetic import ARITHMETIC

# These reach every layout of the problems that have several.
MANY_SEEDS = {"span-with-one-of-three-loads", "shapes-of-the-diagrams", "counting-redundants"}
# A handbook's figures for a rolled section are rounded.
FROM_A_HANDBOOK = {"rolled-beam-under-two-loads"}


@pytest.mark.parametrize("name", ARITHMETIC)
def test_a_key_equals_textbook_arithmetic(name):
    template = find_template(name)
    for seed in range(12 if name in MANY_SEEDS else 1):
        variant = template.variant(seed)
        values = {each: given.value for each, given in variant.parameters.items()}
        expected = ARITHMETIC[name](**values, **variant.labels)
        sketches = {each for each, asked in template.questions.items() if asked.kind == "sketch"}
        assert expected.keys() == variant.answers.keys() - sketches
        for question, answer in expected.items():
            if isinstance(answer, str):
                assert variant.mark({question: answer})[question].verdict == "correct", answer
            else:
                close = pytest.approx(answer, rel=1e-3 if name in FROM_A_HANDBOOK else 1e-9)
                assert variant.answers[question].value == close, question
