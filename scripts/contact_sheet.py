"""Writes the figures of many templates on one page, to look them over after a change.

python scripts/contact_sheet.py problems sheet.html [SEED]
"""

import sys
from html import escape
from pathlib import Path

from grader.presenting.present import present
from grader.template_loader import load_template
from grader.worked.standalone_page import stylesheet

GRID = "body { display: grid; grid-template-columns: repeat(auto-fill, minmax(22rem, 1fr)) }"


def main(folder: str, output: str, seed: str = "0") -> None:
    cells = []
    for path in sorted(Path(folder).rglob("*.yaml")):
        shown = present(load_template(path).variant(int(seed)))
        cells.append(f"<div><h4>{escape(path.stem)}</h4>{shown.figure_svg}</div>")
    style = stylesheet("grader.figures", "maths.css") + GRID
    page = f'<!doctype html><meta charset="utf-8"><style>{style}</style>{"".join(cells)}'
    Path(output).write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
