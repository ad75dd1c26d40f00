"""What a student is told of a variant, and in which words."""
