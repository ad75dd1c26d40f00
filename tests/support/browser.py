"""Chromium, and the checks that every page must pass in it."""

import os
import shutil
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

import axe_playwright_python
import pytest
from playwright.sync_api import Error, expect, sync_playwright

DESK = {"width": 1280, "height": 860}
PHONE = {"width": 360, "height": 740}

_PROGRAMS = ("chromium", "chromium-browser", "google-chrome")
_AXE = Path(axe_playwright_python.__file__).with_name("axe.min.js")
_WCAG_21_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]
_PATIENCE_MS = 45_000


@contextmanager
def chromium(*arguments):
    """The machine's own Chromium, or else Playwright's. Only one may be open at a time."""
    program = next(filter(None, map(shutil.which, _PROGRAMS)), None)
    expect.set_options(timeout=_PATIENCE_MS)
    with sync_playwright() as playwright:
        try:
            browser = playwright.chromium.launch(executable_path=program, args=list(arguments))
        except Error:
            if program or os.environ.get("CI") == "true":
                raise
            pytest.skip("needs Chromium on PATH, or `playwright install chromium`")
        with browser:
            yield browser


@dataclass
class Witness:
    """Notes what no page may do: raise an error, break its own policy, or ask another host."""

    origin: str
    complaints: list[str] = field(default_factory=list)

    def watch(self, context):
        context.set_default_timeout(_PATIENCE_MS)
        context.on("weberror", lambda error: self.complaints.append(str(error.error)))
        context.on("console", self._read_console)
        context.on("request", self._check_host)

    def _read_console(self, message):
        if "Content Security Policy" in message.text:
            self.complaints.append(message.text)

    def _check_host(self, request):
        address = urlsplit(request.url)
        if address.scheme.startswith("http") and address.netloc != urlsplit(self.origin).netloc:
            self.complaints.append(f"asked for {request.url}")


def accessibility_faults(page):
    """What axe finds against WCAG 2.1 AA."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(_AXE.read_text(encoding="utf-8"))
    violations = page.evaluate(
        """async (tags) => {
            const options = {runOnly: tags, resultTypes: ["violations"], preload: false};
            return (await axe.run(options)).violations;
        }""",
        _WCAG_21_AA,
    )
    return [
        f"{violation['id']}: {node['html'][:160]}"
        for violation in violations
        for node in violation["nodes"]
    ]


def overflow(page):
    """By how many pixels the page is wider than its window, or a card than its own frame."""
    return page.evaluate(
        """() => Math.max(...[...document.querySelectorAll("html, .card")].map(
            (box) => box.scrollWidth - box.clientWidth))"""
    )
