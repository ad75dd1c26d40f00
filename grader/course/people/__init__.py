"""People, and the courses of which they are members."""
