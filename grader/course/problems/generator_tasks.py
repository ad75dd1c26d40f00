"""The generator's work, as the sandbox's child process runs it."""

from dataclasses import asdict
from typing import Any

from grader.course.problems.variant_content import Recipe, content_of
from grader.generator.generate import generate, generate_for_practice
from grader.generator.wish import Wish
from grader.template_loader import read_template


def template(wish: dict[str, Any], seed: int) -> dict[str, Any]:
    source = generate(Wish(**wish), seed)
    return {"source": source, "title": read_template(source, "generated").title}


def practice(wish: dict[str, Any], seed: int) -> dict[str, Any]:
    source = generate_for_practice(Wish(**wish), seed)
    variant = read_template(source, "practice").variant(0)
    content = asdict(content_of(variant))
    return {"source": source, "title": variant.template.title, "content": content}


def marks(recipe: dict[str, Any], answers: dict[str, str]) -> dict[str, Any]:
    kept = Recipe(**recipe)
    marked = kept.template().variant(kept.seed).mark(answers)
    return {"marks": {name: asdict(mark) for name, mark in marked.items()}}
