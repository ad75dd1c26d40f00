"""From a template to a variant; lint."""
