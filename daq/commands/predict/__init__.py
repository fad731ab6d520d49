"""`thermodaq predict`."""
