"""The parts of the builder. Each says what its controls show, and makes their edits."""
