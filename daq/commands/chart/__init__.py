"""`thermodaq chart`."""
