"""Units: their names, and how engineers write and join them."""
