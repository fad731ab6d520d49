"""`thermodaq flux`."""
