"""As much of a browser as a launch needs: cookies, redirects and forms."""

import re
from dataclasses import dataclass, field
from html import unescape
from html.parser import HTMLParser

import httpx

from grader.lms.protocol.addresses import origin


@dataclass
class Form:
    action: str
    target: str | None
    fields: dict = field(default_factory=dict)


class _Forms(HTMLParser):
    def __init__(self):
        super().__init__()
        self.forms = []

    def handle_starttag(self, tag, attributes):
        named = dict(attributes)
        if tag == "form":
            self.forms.append(Form(named.get("action", ""), named.get("target")))
        elif tag == "input" and named.get("type") == "hidden" and "value" in named:
            self.forms[-1].fields[named["name"]] = named["value"]


def forms_in(response):
    parser = _Forms()
    parser.feed(response.text)
    return parser.forms


def words(response):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", response.text)).split())


class Browser(httpx.Client):
    """Reaches only the applications that it is given, and those without a socket."""

    def __init__(self, apps):
        def elsewhere(request):
            raise AssertionError(f"the browser was sent to {request.url}")

        mounts = {url: httpx.WSGITransport(app) for url, app in apps.items()}
        nowhere = httpx.MockTransport(elsewhere)
        super().__init__(mounts=mounts, transport=nowhere, follow_redirects=True)

    def send_form(self, page, form=None, headers=None, **fields):
        form = form or forms_in(page)[0]
        headers = {"Origin": origin(str(page.url))} if headers is None else headers
        return self.post(page.url.join(form.action), data=form.fields | fields, headers=headers)

    def log_in(self, lms, parameters):
        """Gets as far as the LMS's page that holds the signed launch."""
        url = f"{lms.tool_url}/lti/login"
        if lms.quirks.login_method == "GET":
            page = self.get(url, params=parameters)
        else:
            page = self.post(url, data=parameters)
        if 'id="lti-put"' in page.text:
            page = self.get(unescape(re.search(r'<a href="([^"]*)">Continue', page.text)[1]))
        return page

    def launch(self, lms, user, place, **changed_claims):
        return self.send_form(self.log_in(lms, lms.login(user, place, **changed_claims)))
