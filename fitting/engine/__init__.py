"""Search, noise, intervals, propagation and pooling: every error bar comes from here."""
