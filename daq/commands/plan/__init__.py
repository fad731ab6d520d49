"""`plan`: how well a run that is not yet made will give its answers."""
