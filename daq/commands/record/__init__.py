"""`thermodaq record`."""
