"""Puts the author's picture under a statement, so that it goes wherever that is shown."""

from html import escape

from grader.templates.picture import AuthorPicture
from grader.templates.text.markdown import Worded

_WIDEST = 640


def with_picture(statement: Worded, picture: AuthorPicture) -> Worded:
    pixels = picture.pixels
    width = min(pixels.width, _WIDEST)
    image = (
        f'<img class="picture" src="data:image/{pixels.format};base64,{pixels.encoded}" '
        f'alt="{escape(picture.alt)}" width="{width}" '
        f'height="{max(1, round(pixels.height * width / pixels.width))}">'
    )
    return Worded(
        f"{statement.text}\n\nPicture: {picture.alt}", f"{statement.html}\n<p>{image}</p>"
    )
