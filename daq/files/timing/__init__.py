"""Which columns of a table hold its time, and that time in seconds and in order."""
