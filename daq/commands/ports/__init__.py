"""`thermodaq ports`."""
