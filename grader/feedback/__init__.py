"""Applies diagnosis to a variant: known mistakes, the author's own, and carried errors."""

from grader.diagnosis.catalogue import MISTAKES
from grader.feedback.explaining import FeedbackPolicy, explain, mistakes_within_tolerance

__all__ = ["MISTAKES", "FeedbackPolicy", "explain", "mistakes_within_tolerance"]
