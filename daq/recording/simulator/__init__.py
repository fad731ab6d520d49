"""A pretend board, to record from without hardware."""
