"""Names and Role Provisioning Services: who is in the course."""

from grader.lms.protocol import fields
from grader.lms.protocol import vocabulary as lti
from grader.lms.protocol.errors import ServiceError, Trouble
from grader.lms.protocol.messages import User, read_user
from grader.lms.protocol.services import ServiceClient


def active_members(client: ServiceClient, roster_url: str) -> list[User]:
    """Everyone or an error, since a part of the class would read as the rest having left."""
    users: dict[str, User] = {}
    request = "list the class (Open edX refuses for a large course)"
    for page in client.pages(roster_url, lti.ROSTER_SCOPE, lti.ROSTER_TYPE, request):
        members = fields.section(page).get("members")
        if not isinstance(members, list):
            raise ServiceError(Trouble.OUTAGE, "The LMS's class list could not be read.")
        for member in map(fields.section, members):
            sub = fields.identifier(member.get("user_id"))
            if sub and (fields.label(member.get("status")) or "active").lower() == "active":
                users[sub] = read_user(
                    member,
                    sub=sub,
                    roles=member.get("roles"),
                    student_id=member.get("lis_person_sourcedid"),
                )
    return list(users.values())
