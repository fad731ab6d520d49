"""The run file: a CSV recording, with its settings and events in comment lines."""
