"""`thermodaq calibrate`."""
