"""Tables of typed answers and the verdicts they must get. The labels are model-labelled."""

import re

import pytest


def answers(question, **by_verdict):
    """Answers stand one to a line, or several to a line with `  ;;  ` between them."""
    return [
        pytest.param(question, answer, verdict, id=f"{question['reference'][:24]} | {answer}")
        for verdict, block in by_verdict.items()
        for answer in re.split(r"\s*\n\s*| +;; +", block.strip())
    ]
