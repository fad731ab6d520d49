"""`thermodaq demo`."""
