"""SVG of structures and diagrams."""
