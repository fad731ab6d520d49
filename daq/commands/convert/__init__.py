"""`thermodaq convert`."""
