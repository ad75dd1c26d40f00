"""The conjugate-beam method."""
