"""Cuts the fonts in grader/figures/static down to what we use, and records their widths.

    pip install fonttools brotli
    python scripts/build_fonts.py STIX_TWO_MATH TINOS_REGULAR TINOS_ITALIC

STIX Two Math is in the npm package @fontsource/stix-two-math, and Tinos in Debian's fonts-croscore.
"""

import json
import sys
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

FIGURES = Path(__file__).parent.parent / "grader" / "figures"

LETTERING = "20-7E,A0-FF,391-3A9,3B1-3C9,2009,2013,2014,2018,2019,201C,201D,2026,2032,2212,221A"
MATHS = (
    f"{LETTERING},2C6-2DC,300-308,3D1,3D5,3F5,2000-200B,2016,202F,2033,2034,203E,2044,2057,2061-2064,"
    "2070-208E,20D7,210E,2113,2190-2195,21BA,21BB,21D0-21D4,2202,2206-2208,220F,2211-2213,"
    "2215-2220,2223,2225,222B,222C,2234,223C,2243,2245,2248,2260,2261,2264,2265,226A,226B,22A5,"
    "22C5,22EE,22EF,2308-230B,239B-23AE,23B7,23DE,23DF,27E8,27E9,27F6,27F9,"
    "1D400-1D467,1D6E2-1D71B"
)


def cut(source: str, characters: str, features: list[str], name: str) -> TTFont:
    options = subset.Options(layout_features=features, hinting=False, name_IDs=["*"])
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=subset.parse_unicodes(characters))
    font = TTFont(source, recalcTimestamp=False)
    subsetter.subset(font)
    font.flavor = "woff2"
    font.save(FIGURES / "static" / name)
    return font


def widths(font: TTFont) -> dict[str, int]:
    """In thousandths of an em."""
    em = font["head"].unitsPerEm
    return {
        chr(code): round(1000 * font["hmtx"][glyph][0] / em)
        for code, glyph in sorted(font.getBestCmap().items())
    }


def main(maths: str, upright: str, italic: str) -> None:
    cut(maths, MATHS, ["ssty", "dtls", "flac", "kern"], "maths.woff2")
    table = {
        "upright": widths(cut(upright, LETTERING, [], "lettering.woff2")),
        "italic": widths(cut(italic, LETTERING, [], "lettering-italic.woff2")),
    }
    (FIGURES / "widths.json").write_text(json.dumps(table) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
