"""A recording's conversations with its devices, written down and played again."""
