"""`thermodaq fit`."""
