"""`thermodaq watch`."""
