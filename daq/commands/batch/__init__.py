"""`thermodaq batch`."""
