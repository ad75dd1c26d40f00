"""Stylesheets, scripts and fonts, at addresses that change with their contents.

Browsers may then keep them for good, and an upgrade never mixes old scripts with new pages.
"""

import hashlib
import json
import mimetypes
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from flask import Flask, Response, abort, request

from grader.web.completions import completions
from grader.web.framing import PREFIX, is_framed

_PACKAGE = Path(__file__).parent.parent
_OWN = _PACKAGE / "web" / "static"
# The stylesheets of these are joined into site.css, beside which their fonts are served.
_SUBJECT_FOLDERS = (_PACKAGE / "figures" / "static", _PACKAGE / "solutions" / "static")
# Windows takes types from its registry, where these are often missing or wrong.
_TYPES = {
    ".js": "text/javascript",
    ".json": "application/json",
    ".css": "text/css",
    ".woff2": "font/woff2",
}


@dataclass(frozen=True)
class _Assets:
    files: dict[str, bytes]
    version: str


def asset(name: str) -> str:
    root = request.script_root.removesuffix(PREFIX) if is_framed() else request.script_root
    return f"{root}/assets/{_assets().version}/{name}"


def install(app: Flask) -> None:
    app.add_url_rule("/assets/<version>/<path:name>", "static", _serve)
    app.add_template_global(asset)


@cache
def _assets() -> _Assets:
    files = {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for folder in (*_SUBJECT_FOLDERS, _OWN)
        for path in sorted(folder.rglob("*"))
        if path.is_file()
    }
    sheets = [files.pop(name) for name in list(files) if name.endswith(".css")]
    files["site.css"] = b"\n".join(sheets)
    files["completions.json"] = json.dumps(completions(), separators=(",", ":")).encode()
    digest = hashlib.sha256(b"".join(files.values()))
    return _Assets(files, digest.hexdigest()[:12])


def _serve(version: str, name: str) -> Response:
    assets = _assets()
    if name not in assets.files:
        abort(404)
    kind = _TYPES.get(Path(name).suffix) or mimetypes.guess_type(name)[0]
    response = Response(assets.files[name], mimetype=kind or "application/octet-stream")
    if version == assets.version:
        response.headers["Cache-Control"] = "public, max-age=31536000, immutable"
    return response
