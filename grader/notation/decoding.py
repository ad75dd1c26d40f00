"""Text from the bytes of a file, however it was saved."""

import codecs
import re
import unicodedata

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE = 4096
_JUDGED = 200_000
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")


def decode(data: bytes, code_page: str | None = None) -> str:
    """The text, with no byte-order mark and with `\\n` at each line's end. Never raises.

    `code_page` is taken in place of a guess, if the bytes are not Unicode.
    """
    encoding = _encoding(data, code_page)
    if encoding == "utf-8":
        text = _STRAY_BYTE.sub(_as_western, data.decode(encoding, errors="surrogateescape"))
    else:
        text = data.decode(encoding, errors="replace")
    # Files that were joined together have a mark at the start of each part.
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\n\ufeff", "\n")
    return unicodedata.normalize("NFC", text.lstrip("\ufeff").removesuffix("\x1a"))


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", errors="surrogateescape").decode("cp1252", errors="replace")


def _encoding(data: bytes, code_page: str | None) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    return _wide_encoding(data[:_SAMPLE]) or (
        "utf-8" if _is_mostly_utf8(data) else code_page or _code_page(_telling_part(data))
    )


def _wide_encoding(sample: bytes) -> str | None:
    """UTF-16 and UTF-32 without a mark show by where their zero bytes fall."""
    zeros = [sample[place::4].count(0) * 4 / max(len(sample), 1) for place in range(4)]
    if min(zeros[2:]) > 0.9:
        return "utf-32-le"
    if min(zeros[:2]) > 0.9:
        return "utf-32-be"
    even, odd = zeros[0] + zeros[2], zeros[1] + zeros[3]
    if max(even, odd) < 0.2 or 4 * min(even, odd) > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _is_mostly_utf8(data: bytes) -> bool:
    """One stray byte, as from an edit in another program, must not spoil every other accent."""
    text = data.decode("utf-8", errors="replace")
    faults = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", errors="ignore")) - faults
    return sound > faults or _is(data, "utf-8")


def _is(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _telling_part(data: bytes) -> bytes:
    """Guessing is slow, so a long file is judged by some whole lines from its first accent on."""
    if len(data) <= _JUDGED or not (accent := re.search(rb"[\x80-\xff]", data)):
        return data
    start = max(data.rfind(b"\n", 0, accent.start()), accent.start() - _SAMPLE, 0)
    part = data[start : start + _JUDGED]
    return part[: _SAMPLE + end] if (end := part[_SAMPLE:].rfind(b"\n")) > 0 else part


def _code_page(data: bytes) -> str:
    """A few accents, or signs such as ², are too little for a detector: Western comes first."""
    if _is(data, "cp1252") and _reads_as_western(data.decode("cp1252")):
        return "cp1252"
    if _is(data, "cp1251") and _reads_as_cyrillic(data.decode("cp1251")):
        return "cp1251"
    from charset_normalizer import from_bytes

    likely = ["cp1250", "cp1251", "cp1253", "cp1254", "cp850", "mac_roman"]
    best = from_bytes(data, cp_isolation=[*likely, "cp932", "gb18030", "cp949", "big5"]).best()
    if best is None:
        return "cp1252"
    # Short Chinese text is valid Korean too, but Korean puts spaces between its words.
    unspaced = best.encoding == "cp949" and re.search(r"[^\x00-\x7f]{9}", str(best))
    return "gb18030" if unspaced and _is(data, "gb18030") else best.encoding


def _reads_as_cyrillic(text: str) -> bool:
    """Other pages come out with capitals inside words, mixed with Latin, or short of vowels."""
    words = [
        word for word in re.findall(r"(?:[^\W\d_]|[¡-ª¬-¯´¶¸-º¼-¿])+", text) if not word.isascii()
    ]
    sound = [word for word in words if re.fullmatch(r"[А-ЯЁІЇЄҐ]?[а-яёіїєґ]*", word)]
    letters = "".join(sound).lower()
    vowels = sum(letter in "аеёиоуыэюяіїє" for letter in letters)
    return len(sound) >= 0.8 * len(words) and vowels > max(2, 0.35 * len(letters))


def _reads_as_western(text: str) -> bool:
    """Other scripts come out as runs of accented letters; other Latin pages as signs in words."""
    if re.search(r"[^\x00-\x7f\xa0–—…]{5}", text):
        return False
    for first, middle, last in zip(f" {text}", text, f"{text[1:]} ", strict=False):
        if middle.isascii():
            continue
        in_run = all(not one.isascii() and one.isalpha() for one in (first, middle, last))
        # Spanish has such runs, as in Ñúñez.
        if in_run and first + last not in ("Ññ", "ÑÑ", "ññ"):
            return False
        in_word = first.isalpha() or not first.isascii()
        if middle in "‚ƒ„†‡ˆ‰¤¥¦¨©ª«¬®¯¸¹¿£¢¼¾" and last.isalpha() and in_word:
            return False
    return True
