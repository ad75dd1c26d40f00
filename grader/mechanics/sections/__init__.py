"""Cross-sections: their exact properties, and the stresses in them."""
