"""Marks a formula, by comparing its values with the key's."""
