"""Learning management systems to test against, all on loopback."""
