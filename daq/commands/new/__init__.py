"""`thermodaq new`."""
