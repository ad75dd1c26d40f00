"""How each LMS departs from the others."""

from dataclasses import dataclass

SPEC = "https://purl.imsglobal.org/spec/"
CORE = SPEC + "lti/claim/"
DL = SPEC + "lti-dl/claim/"
AGS_CLAIM = SPEC + "lti-ags/claim/endpoint"
OUTCOMES_CLAIM = SPEC + "lti-bo/claim/basicoutcome"
NRPS_CLAIM = SPEC + "lti-nrps/claim/namesroleservice"
SCORE = SPEC + "lti-ags/scope/score"
LINEITEM = SPEC + "lti-ags/scope/lineitem"
LINEITEM_READ = SPEC + "lti-ags/scope/lineitem.readonly"
MEMBERS = SPEC + "lti-nrps/scope/contextmembership.readonly"
LIS = "http://purl.imsglobal.org/vocab/lis/v2/"
INSTRUCTOR = LIS + "membership#Instructor"
LEARNER = LIS + "membership#Learner"
ASSISTANT = LIS + "membership/Instructor#TeachingAssistant"
CANVAS_SUBMISSION = "https://canvas.instructure.com/lti/submission"

HISTORY = "$Context.id.history"
DUE = "$ResourceLink.submission.endDateTime"
CANVAS_DUE = "$Canvas.assignment.dueAt.iso8601"
OPENS = "$ResourceLink.available.startDateTime"
CLOSES = "$ResourceLink.available.endDateTime"


@dataclass(frozen=True)
class Quirks:
    name: str
    issuer: str | None = None
    """None: the site's own URL."""
    login_method: str = "POST"
    deployment_parameter: str = "lti_deployment_id"
    storage_target: str | None = None
    repeats_storage_target: bool = False
    hints_work_once: bool = True
    sends_azp: bool = False
    token_seconds: int = 3600
    published_keys: int = 1
    bare_keys: bool = False
    variables: tuple[str, ...] = ()
    token_audience: str | None = None
    token_media_type: str = "application/json"
    url_query: str = ""
    score_status: int = 200
    stale_status: int = 409
    not_a_student_status: int = 400
    members_a_page: int | None = None
    columns_a_page: int | None = None
    bare_roster_roles: bool = False
    bare_deep_linking: bool = False
    gives_registration_token: bool = True
    names_its_product: bool = True
    path: str = ""
    """Under which its services and its deep-linking return are."""


MOODLE = Quirks(
    "moodle",
    token_seconds=60,
    variables=(HISTORY,),
    token_media_type="text/html",
    url_query="?type_id=3",
    bare_roster_roles=True,
)
CANVAS = Quirks(
    "canvas",
    issuer="https://canvas.instructure.com",
    deployment_parameter="deployment_id",
    storage_target="post_message_forwarding",
    repeats_storage_target=True,
    sends_azp=True,
    published_keys=3,
    variables=(HISTORY, DUE, CANVAS_DUE, OPENS, CLOSES),
    stale_status=400,
    not_a_student_status=422,
    members_a_page=50,
    columns_a_page=10,
)
BLACKBOARD = Quirks(
    "blackboard",
    issuer="https://blackboard.com",
    login_method="GET",
    storage_target="_parent",
    variables=(DUE, OPENS, CLOSES),
)
BRIGHTSPACE = Quirks(
    "brightspace",
    variables=(HISTORY,),
    token_audience="https://api.brightspace.com/auth/token",
    not_a_student_status=403,
    columns_a_page=200,
    gives_registration_token=False,
)
OPEN_EDX = Quirks(
    "openedx",
    login_method="GET",
    hints_work_once=False,
    sends_azp=True,
    bare_keys=True,
    score_status=201,
    stale_status=400,
    bare_deep_linking=True,
    names_its_product=False,
    path="/api/lti_consumer/v1",
)
ALL = (MOODLE, CANVAS, BLACKBOARD, BRIGHTSPACE, OPEN_EDX)
