"""A transient model fitted to a real experiment: timing, model choice and diagnostics."""
