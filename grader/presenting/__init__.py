"""A variant as its student sees it: statement, figure and prompts."""
