"""Forward models that describe themselves, and their registry."""
