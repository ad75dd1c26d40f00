"""Applies the solution methods to a variant: worked solutions and hints."""

from grader.solutions.errors import MethodNotApplicable
from grader.worked.solution import WorkedSolution, methods, worked_solution

__all__ = ["MethodNotApplicable", "WorkedSolution", "methods", "worked_solution"]
