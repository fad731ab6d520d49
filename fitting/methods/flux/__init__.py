"""Surface heat flux from probes inside a body."""
