"""What a student keeps when their problem is corrected: every value that they were shown."""
