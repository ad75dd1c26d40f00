"""Applies the solution methods to a variant: worked solutions and hints."""

from grader.authoring.teaching.worked import WorkedSolution, methods, worked_solution
from grader.solutions.errors import MethodNotApplicable

__all__ = ["MethodNotApplicable", "WorkedSolution", "methods", "worked_solution"]
