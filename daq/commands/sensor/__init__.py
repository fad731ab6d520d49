"""`thermodaq sensor`."""
