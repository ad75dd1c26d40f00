"""The OpenAPI document. APIFlask describes the requests; the replies and errors are added here."""

from http import HTTPStatus
from importlib.metadata import version
from typing import Any, cast

from apiflask import APIFlask
from flask import Flask, Response, jsonify
from pydantic import ConfigDict, RootModel
from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from grader.web.api.routing import PREFIX, Download, Operation
from grader.web.json_errors import PROBLEM_JSON, ProblemDocument

Schema = dict[str, Any]

_DESCRIPTION = (
    "Publish beam problems, assign them, and have answers marked. "
    "Errors are RFC 9457 problem documents, and lists are paged."
)
_ERROR_STATUSES = (400, 401, 403, 404, 409, 413, 422, 429, 503)
_FILE = {"type": "string", "format": "binary"}
_TEMPLATE = {"description": "A problem template, as its author wrote it."}


class _AllFieldsPresent(GenerateJsonSchema):
    """A reply holds every field, whether or not it has a default."""

    def field_is_required(self, field: Any, total: bool) -> bool:
        return True


def install(app: Flask) -> None:
    @app.get(f"{PREFIX}/openapi.json")
    def openapi_document() -> Response:
        if "openapi" not in app.extensions:
            app.extensions["openapi"] = _generate(app)
        return jsonify(app.extensions["openapi"])


def _generate(app: Flask) -> Schema:
    # From the API's blueprints alone: APIFlask cannot describe an app that has plain ones too.
    api = APIFlask(__name__, title="beam-grader", version=version("beam-grader"))
    api.description, api.openapi_version = _DESCRIPTION, "3.1.0"
    api.security_schemes = {"bearer": {"type": "http", "scheme": "bearer"}}
    api.config.update(
        AUTO_SERVERS=False, AUTO_404_RESPONSE=False, AUTO_VALIDATION_ERROR_RESPONSE=False
    )
    for blueprint in app.blueprints.values():
        if blueprint.url_prefix == PREFIX:
            api.register_blueprint(blueprint)
    return _completed(api, cast(Schema, api.spec))


def _completed(app: APIFlask, spec: Schema) -> Schema:
    operations: dict[str, Operation] = {
        view.__name__: view.operation
        for view in app.view_functions.values()
        if hasattr(view, "operation")
    }
    kinds = {one.reply for one in operations.values()} - {type(None), Download}
    replies, definitions = _reply_schemas([ProblemDocument, *sorted(kinds, key=str)])
    spec["components"]["schemas"] |= definitions
    described = [one for item in spec["paths"].values() for one in item.values()]
    for description in described:
        _describe(description, operations[description["operationId"]], replies)
    return spec


def _reply_schemas(kinds: list[Any]) -> tuple[dict[Any, Schema], Schema]:
    # A dataclass takes its configuration from the model that holds it.
    config = ConfigDict(use_attribute_docstrings=True)
    holders: dict[Any, Any] = {
        kind: type(
            f"Holder{number}",
            (RootModel,),
            {"__annotations__": {"root": kind}, "model_config": config},
        )
        for number, kind in enumerate(kinds)
    }
    _, whole = models_json_schema(
        [(holder, "serialization") for holder in holders.values()],
        ref_template="#/components/schemas/{model}",
        schema_generator=_AllFieldsPresent,
    )
    definitions: Schema = whole["$defs"]
    replies = {kind: definitions.pop(holder.__name__) for kind, holder in holders.items()}
    for reply in replies.values():
        reply.pop("title", None)
    return replies, definitions


def _describe(description: Schema, operation: Operation, replies: dict[Any, Schema]) -> None:
    description["security"] = [{"bearer": []}] if operation.needs_token else []
    if operation.takes_upload:
        kinds = ("text/csv", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet")
        description["requestBody"] = {"content": {kind: {"schema": _FILE} for kind in kinds}}
    if "requestBody" in description:
        description["requestBody"]["required"] = operation.needs_body
    is_template = operation.media_type == "application/yaml"
    reply = replies.get(operation.reply, _TEMPLATE if is_template else _FILE)
    description["responses"] = {
        **{str(code): _response(code, operation.media_type, reply) for code in operation.statuses},
        **{
            str(code): _response(code, PROBLEM_JSON, replies[ProblemDocument])
            for code in _ERROR_STATUSES
        },
    }


def _response(status: int, media_type: str, schema: Schema) -> Schema:
    response: Schema = {"description": HTTPStatus(status).phrase}
    if status != HTTPStatus.NO_CONTENT:
        response["content"] = {media_type: {"schema": schema}}
    return response
