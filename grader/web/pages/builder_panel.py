"""The builder's panel as HTML."""

from typing import get_args

from flask import render_template

from grader.builder.building import Built
from grader.builder.editing import sections
from grader.builder.editing.items import TOOLS
from grader.builder.editing.placing import STARTS
from grader.templates.file.schema import MethodName


def panel(built: Built) -> str:
    return render_template(
        "builder/panel.html",
        view=built.view,
        fault=built.fault,
        tools=TOOLS,
        starts=STARTS,
        tiles=sections.tiles_for(built.view.draft) if built.view else {},
        methods=get_args(MethodName),
    )
