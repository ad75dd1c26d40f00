"""Templates: from YAML to a checked `Template`."""
