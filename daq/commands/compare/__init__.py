"""`thermodaq compare`."""
