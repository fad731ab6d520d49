"""`thermodaq simulate`."""
