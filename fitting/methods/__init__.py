"""Each method states its problem, and hands it to the engine."""
