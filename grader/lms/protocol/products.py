"""Recognises the LMSs whose habits need handling of their own."""

import re
from typing import Literal

LmsProduct = Literal["canvas", "moodle", "openedx"]

CANVAS_ISSUER = re.compile(r"https://canvas(\.beta|\.test)?\.instructure\.com")
_CODES: dict[str, LmsProduct] = {"canvas": "canvas", "moodle": "moodle", "openedx": "openedx"}
# Open edX gives no product code, and is known only by its addresses.
_PATHS: dict[str, LmsProduct] = {"/api/lti_consumer/": "openedx", "/mod/lti/": "moodle"}


def recognise(code: str | None, issuer: str, *urls: str | None) -> LmsProduct | None:
    """`code` is the LMS's `product_family_code`, and `urls` are any of its own addresses."""
    if named := _CODES.get((code or "").lower()):
        return named
    if CANVAS_ISSUER.fullmatch(issuer):
        return "canvas"
    for path, product in _PATHS.items():
        if any(path in url for url in urls if url):
            return product
    return None
