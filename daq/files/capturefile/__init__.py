"""The capture: the bytes that a recording received, with their times, in a file beside the run."""
