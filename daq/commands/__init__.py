"""One folder for each command: its options, its function and its result."""
