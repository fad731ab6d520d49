"""`thermodaq app`: what the workbench shows and does, apart from HTTP."""
