"""`thermodaq firmware`."""
