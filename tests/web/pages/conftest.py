from contextlib import ExitStack

import pytest

from tests.support.browser import DESK, Witness, chromium
from tests.support.site import Site


@pytest.fixture(scope="package")
def site(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("site")) as site, site.serving():
        yield site


@pytest.fixture
def course(site):
    site.app.extensions["limits"].clear()
    return site.course()


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def browse(site, browser):
    """Opens a page as someone. The test fails if a page errs, or asks another host for anything."""
    witness = Witness(site.url)

    def open_page(person, path, **options):
        context = contexts.enter_context(browser.new_context(**{"viewport": DESK, **options}))
        witness.watch(context)
        if person is not None:
            cookie = {"name": "grader_session", "value": site.cookie(person), "url": site.url}
            context.add_cookies([cookie])
        page = context.new_page()
        page.goto(site.url + path)
        return page

    with ExitStack() as contexts:
        yield open_page
    assert witness.complaints == []
