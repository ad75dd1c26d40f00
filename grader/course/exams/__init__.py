"""Tests: starting the clock, handing in at its end, extra time, and releasing the marks."""
