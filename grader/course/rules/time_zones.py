"""A course's time zone, and days counted on its clock."""

import math
from datetime import UTC, datetime, timedelta
from difflib import get_close_matches
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from grader.course.service.errors import Invalid
from grader.course.service.inputs import checked_line

_DAY = timedelta(days=1)
# Files that some systems keep beside the zones. They would differ from one host to the next.
_NOT_ZONES = {"localtime", "posixrules", "Factory"}


@cache
def zone_names() -> tuple[str, ...]:
    return tuple(sorted(available_timezones() - _NOT_ZONES))


def known_zone(written: str) -> str | None:
    """The IANA name, whatever its case and with spaces for underscores."""
    wanted = written.strip().replace(" ", "_").lower()
    return next((name for name in zone_names() if name.lower() == wanted), None)


def checked_zone(written: str | None) -> str | None:
    """Blank means no zone."""
    written = checked_line(written or "", "time_zone", required=False)
    if not written:
        return None
    if name := known_zone(written):
        return name
    by_city = {name.rpartition("/")[2].lower(): name for name in zone_names() if "/" in name}
    city = written.rpartition("/")[2].replace(" ", "_").lower()
    likely = get_close_matches(city, by_city, n=1, cutoff=0.8)
    advice = f"Did you mean {by_city[likely[0]]}?" if likely else "Give one such as Europe/London."
    raise Invalid(f"“{written}” is not the name of a time zone. {advice}", field="time_zone")


def days_begun(start: datetime, end: datetime, time_zone: str | None) -> int:
    """A day ends when the zone's clock next shows the time of `start`; with none, in 24 hours."""
    if end <= start:
        return 0
    days = math.ceil((end - start) / _DAY)
    if time_zone is None:
        return days
    local = start.astimezone(ZoneInfo(time_zone))
    while days > 1 and end <= _days_after(local, days - 1):
        days -= 1
    while end > _days_after(local, days):
        days += 1
    return days


def days_later(moment: datetime, days: int, time_zone: str | None) -> datetime:
    """At the same time on the zone's clock, or in UTC if there is none."""
    return _days_after(moment.astimezone(ZoneInfo(time_zone or "UTC")), days) if days else moment


def _days_after(local: datetime, days: int) -> datetime:
    """Where the clock skips that time or shows it twice, the student gets the later reading."""
    return max((local + days * _DAY).replace(fold=fold).astimezone(UTC) for fold in (0, 1))
