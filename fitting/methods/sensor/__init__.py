"""A probe's response, and the fluid's temperature behind its readings."""
