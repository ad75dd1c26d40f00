"""Draws many variants of a template, and reports what would go wrong for students."""

from grader.lint.run import lint, lint_solution

__all__ = ["lint", "lint_solution"]
