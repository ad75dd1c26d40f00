"""Opens a client for an LMS's services, signed with our current key."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from grader.course.service.service import Service
from grader.lms.protocol.gateway import Gateway
from grader.lms.protocol.platform import Platform
from grader.lms.protocol.services import AccessTokens, ServiceClient
from grader.lms.tool_keys import signing_key

_tokens = AccessTokens()


@contextmanager
def connect(
    service: Service, platform: Platform, before_request: Callable[[], None] = lambda: None
) -> Iterator[ServiceClient]:
    with Gateway(platform.reach, before_request=before_request) as gateway:
        yield ServiceClient(platform, gateway, _tokens, lambda: signing_key(service))
