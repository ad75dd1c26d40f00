"""SVG of structures and diagrams, each with a text alternative."""
