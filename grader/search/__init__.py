"""Finding problems by what they contain and by their words. It solves nothing."""
