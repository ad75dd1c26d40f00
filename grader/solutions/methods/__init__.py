"""The methods of solution, a module or a folder each."""
