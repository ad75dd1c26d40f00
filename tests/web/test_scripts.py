"""What keeps the checks of JavaScript whole."""

import json
from pathlib import Path

CHECKOUT = Path(__file__).parents[2]


def test_every_script_that_is_linted_is_type_checked_too():
    patterns = json.loads((CHECKOUT / "biome.json").read_text("utf-8"))["files"]["includes"]
    exempt = {path for p in patterns if p.startswith("!") for path in CHECKOUT.glob(p[1:])}
    linted = set(CHECKOUT.glob("grader/**/*.js")) - exempt
    assert linted
    unchecked = [p.name for p in linted if not p.read_text("utf-8").startswith("// @ts-check\n")]
    assert unchecked == []
