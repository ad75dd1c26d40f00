"""The author's own picture. Only its pixels are kept, so nothing else in the file is served."""

from __future__ import annotations

import base64
import io
import warnings
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from grader.templates import limits
from grader.templates.faults import TemplateFault
from grader.templates.file import schema
from grader.templates.file.picture_data import KEY

if TYPE_CHECKING:
    from PIL.Image import Image

_FORMATS = ("PNG", "JPEG", "GIF", "WEBP")
_LONGEST_SIDES = (1400, 1000, 700, 500, 350)
_FILE = ("picture", "file")


@dataclass(frozen=True)
class Pixels:
    format: str
    """`png` or `jpeg`."""
    encoded: str
    """In base64."""
    width: int
    height: int


@dataclass(frozen=True)
class AuthorPicture:
    pixels: Pixels
    alt: str
    replaces_figure: bool


def read_picture(file: schema.TemplateFile) -> AuthorPicture | None:
    entry = file.picture
    if entry is None:
        if file.picture_data:
            raise TemplateFault(f"`{KEY}` needs `picture`, with its `file` and `alt`", (KEY,))
        return None
    if not entry.alt.strip():
        message = "a picture needs `alt`: what it shows, in words, for those who cannot see it"
        raise TemplateFault(message, ("picture", "alt"))
    if not file.picture_data:
        raise TemplateFault(
            f"the picture `{entry.file}` did not come with this template; put it beside the "
            "template's file, or choose it under Picture in the editor",
            _FILE,
        )
    try:
        contents = base64.b64decode("".join(file.picture_data.split()), validate=True)
    except ValueError:
        raise TemplateFault(f"`{KEY}` is not base64; attach the picture again", _FILE) from None
    return AuthorPicture(_pixels(contents), " ".join(entry.alt.split()), entry.replaces_figure)


def encoded_file(folder: Path, name: str) -> str | None:
    """None if there is no such file. A template from elsewhere must not read what it likes."""
    try:
        path = (folder / name.replace("\\", "/")).resolve()
        if not path.is_relative_to(folder.resolve()):
            raise TemplateFault("a picture must be in the template's folder, or below it", _FILE)
        if not path.is_file():
            return None
        with path.open("rb") as stream:
            contents = stream.read(limits.LARGEST_PICTURE_FILE + 1)
    except TemplateFault:
        raise
    except (OSError, ValueError, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or "that is not the name of a file"
        raise TemplateFault(f"the picture cannot be read: {reason}", _FILE) from None
    if len(contents) > limits.LARGEST_PICTURE_FILE:
        most = limits.LARGEST_PICTURE_FILE // 10**6
        raise TemplateFault(f"the picture is too large: it may have {most} MB", _FILE)
    return _pixels(contents).encoded


@lru_cache(maxsize=8)
def _pixels(contents: bytes) -> Pixels:
    image, is_photograph = _decoded(contents)
    for side in _LONGEST_SIDES:
        image.thumbnail((side, side))
        for format in ("jpeg",) if is_photograph else ("png", "jpeg"):
            written = io.BytesIO()
            image.save(written, format, quality=85)
            if written.tell() <= limits.LARGEST_KEPT_PICTURE:
                return Pixels(format, base64.b64encode(written.getvalue()).decode(), *image.size)
    raise TemplateFault("the picture is too detailed to be made small enough", _FILE)


def _decoded(contents: bytes) -> tuple[Image, bool]:
    """Upright, on white and with no metadata; and whether it was a JPEG."""
    from PIL import Image, ImageOps

    try:
        with warnings.catch_warnings(action="ignore"):
            opened = Image.open(io.BytesIO(contents), formats=_FORMATS)
            if opened.width * opened.height > limits.MOST_PIXELS:
                raise Image.DecompressionBombError
            upright = ImageOps.exif_transpose(opened)
            if upright.mode.startswith("I"):
                # Sixteen bits of grey would be clipped to white, not scaled.
                upright = upright.point(lambda level: level / 257)
            coloured = upright.convert("RGBA")
    except Image.DecompressionBombError:
        most = f"{limits.MOST_PIXELS // 10**6} million pixels"
        raise TemplateFault(f"the picture is too large: it may have {most}", _FILE) from None
    except (OSError, ValueError, SyntaxError, EOFError):
        raise TemplateFault(
            "the picture is not a whole PNG, JPEG, GIF or WebP image; save a drawing in SVG or "
            "PDF as PNG first",
            _FILE,
        ) from None
    page = Image.new("RGB", coloured.size, "white")
    page.paste(coloured, mask=coloured)
    return page, opened.format in ("JPEG", "MPO")
