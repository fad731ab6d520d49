"""`thermodaq solve`."""
