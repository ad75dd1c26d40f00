"""Quizzes and gradebooks as files, for an LMS in which the tool cannot be installed."""
