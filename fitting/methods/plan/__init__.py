"""An experiment rehearsed on the readings that it should give, and the changes that would improve it."""
