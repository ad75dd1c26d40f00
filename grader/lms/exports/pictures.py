"""Turns figures and pictures into files, since quiz importers strip SVG and inline images."""

import base64
import hashlib
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from html import escape, unescape
from pathlib import Path
from xml.etree import ElementTree

import resvg_py

# The figures' own lettering, in the form that the renderer reads: a server may have no fonts.
_FONTS = [str(path) for path in sorted(Path(__file__).with_name("fonts").glob("*.ttf"))]
_BEYOND_OUR_FONTS = re.compile("[^\x00-\xffΑ-Ωα-ω\u2009–—‘’“”…′−√]")
_SHARPNESS = 1.5
FIGURE = re.compile(r"<svg\b.*?</svg>", re.DOTALL)
AUTHORS_PICTURE = re.compile(
    r'<img class="picture" src="data:image/(?P<format>png|jpeg);base64,(?P<data>[^"]*)" '
    r'alt="(?P<alt>[^"]*)" width="(?P<width>\d+)"[^>]*>'
)
_SVG = "{http://www.w3.org/2000/svg}"


@dataclass(frozen=True)
class Picture:
    name: str
    """Comes from the contents, and so gives no seed away."""
    contents: bytes
    width: int
    description: str


def with_pictures(html: str, address: Callable[[str], str]) -> tuple[str, list[Picture]]:
    """The HTML with an image in place of each figure, and those images."""
    pictures: dict[str, Picture] = {}

    def image(picture: Picture) -> str:
        pictures[picture.name] = picture
        return (
            f'<img src="{address(picture.name)}" alt="{escape(picture.description)}" '
            f'width="{picture.width}" style="max-width: 100%; height: auto;">'
        )

    html = AUTHORS_PICTURE.sub(lambda found: image(_unpacked(found)), html)
    return FIGURE.sub(lambda found: image(_rendered(found[0])), html), list(pictures.values())


def _unpacked(image: re.Match[str]) -> Picture:
    contents = base64.b64decode(image["data"])
    name = f"picture-{hashlib.sha256(contents).hexdigest()[:16]}.{image['format']}"
    return Picture(name, contents, int(image["width"]), unescape(image["alt"]))


@lru_cache(maxsize=32)
def _rendered(svg: str) -> Picture:
    root = ElementTree.fromstring(svg)
    lettering = "".join("".join(text.itertext()) for text in root.iter(_SVG + "text"))
    png = resvg_py.svg_to_bytes(
        svg_string=svg,
        background="#fff",
        zoom=_SHARPNESS,
        font_files=_FONTS,
        serif_family="Tinos",
        skip_system_fonts=not _BEYOND_OUR_FONTS.search(lettering),
    )
    return Picture(
        name=f"figure-{hashlib.sha256(png).hexdigest()[:16]}.png",
        contents=png,
        width=round(float(root.attrib["width"])),
        description=root.findtext(_SVG + "desc") or root.findtext(_SVG + "title") or "",
    )
