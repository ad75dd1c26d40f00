"""From stored marks to a student's scores."""
