"""A student's work on a problem: their variant, drafts, submissions and hints."""
