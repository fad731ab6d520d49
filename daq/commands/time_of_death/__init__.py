"""`thermodaq time-of-death`."""
