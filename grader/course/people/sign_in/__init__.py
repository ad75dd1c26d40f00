"""Signing in: passwords, tokens and links."""
