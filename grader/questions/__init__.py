"""The kinds of question, a module each, and a variant with its answer keys."""
