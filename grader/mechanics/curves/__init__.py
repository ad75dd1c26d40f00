"""Shear, moment, slope and deflection as functions along a member."""
