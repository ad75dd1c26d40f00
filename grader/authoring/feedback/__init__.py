"""Applies diagnosis to a variant: known mistakes, the author's own, and carried errors."""

from grader.authoring.feedback.explaining import FeedbackPolicy, explain, mistakes_within_tolerance
from grader.diagnosis.catalogue import MISTAKES

__all__ = ["MISTAKES", "FeedbackPolicy", "explain", "mistakes_within_tolerance"]
