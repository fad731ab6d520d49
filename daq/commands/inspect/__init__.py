"""`thermodaq inspect`."""
