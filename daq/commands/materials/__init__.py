"""`thermodaq materials`."""
