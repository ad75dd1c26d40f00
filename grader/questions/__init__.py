"""What each kind of question does, and a variant with its answer keys."""
