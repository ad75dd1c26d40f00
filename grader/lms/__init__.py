"""LTI 1.3 and exports."""
