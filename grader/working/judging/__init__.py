"""Decides whether an equation is true, follows from earlier ones, or brings in an error."""
