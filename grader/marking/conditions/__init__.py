"""Typed boundary and continuity conditions."""
