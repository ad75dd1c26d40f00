"""An instructor's problems, and the work done on their stored templates."""
