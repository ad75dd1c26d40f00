"""The names that the LTI specifications fix."""

_SPEC = "https://purl.imsglobal.org/spec/"

VERSION = "1.3.0"
RESOURCE_LINK_REQUEST = "LtiResourceLinkRequest"
DEEP_LINKING_REQUEST = "LtiDeepLinkingRequest"

CORE = _SPEC + "lti/claim/"
DEEP_LINKING = _SPEC + "lti-dl/claim/"
GRADES_CLAIM = _SPEC + "lti-ags/claim/endpoint"
OUTCOMES_CLAIM = _SPEC + "lti-bo/claim/basicoutcome"
ROSTER_CLAIM = _SPEC + "lti-nrps/claim/namesroleservice"
TOOL_CONFIGURATION = _SPEC + "lti-tool-configuration"
PLATFORM_CONFIGURATION = _SPEC + "lti-platform-configuration"

SCORE_SCOPE = _SPEC + "lti-ags/scope/score"
COLUMN_SCOPE = _SPEC + "lti-ags/scope/lineitem"
READ_COLUMN_SCOPE = _SPEC + "lti-ags/scope/lineitem.readonly"
ROSTER_SCOPE = _SPEC + "lti-nrps/scope/contextmembership.readonly"

SCORE_TYPE = "application/vnd.ims.lis.v1.score+json"
COLUMN_TYPE = "application/vnd.ims.lis.v2.lineitem+json"
COLUMN_LIST_TYPE = "application/vnd.ims.lis.v2.lineitemcontainer+json"
ROSTER_TYPE = "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"
