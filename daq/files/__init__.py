"""Any file or table to a Run; run files; probe corrections."""
