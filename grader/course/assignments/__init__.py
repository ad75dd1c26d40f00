"""Assignments: making, listing and printing them."""
