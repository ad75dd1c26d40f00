"""The table of standard cases, and the cutting of a structure into them."""
