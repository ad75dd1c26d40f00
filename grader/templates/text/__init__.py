"""An author's statements and prompts, as HTML and as plain text."""
