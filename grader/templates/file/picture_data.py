"""A picture inside a template's text, as its last line, so that the two travel as one."""

import re

KEY = "picture_data"
_LINE = re.compile(rf"^{KEY}: *([A-Za-z0-9+/=]*) *(?:\n|\Z)", re.MULTILINE)
_PICTURE = re.compile(r"""^["']?picture["']? *:""", re.MULTILINE)
_DOCUMENT_END = re.compile(r"\n(?:\.\.\.|```)\s*\Z")


def parted(source: str) -> tuple[str, str]:
    """The text without its picture, and the picture in base64, which may be empty."""
    found = _LINE.search(source)
    return (source[: found.start()] + source[found.end() :], found[1]) if found else (source, "")


def joined(source: str, encoded: str) -> str:
    """A template that names no picture is left as it is."""
    if not encoded or not _PICTURE.search(source):
        return source
    text = _DOCUMENT_END.sub("", parted(source)[0]).rstrip("\n")
    return f"{text}\n{KEY}: {''.join(encoded.split())}\n"
