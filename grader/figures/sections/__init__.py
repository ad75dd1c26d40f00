"""Figures of cross-sections: their sizes, and the stresses over their depth."""
