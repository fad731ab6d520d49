"""What the commands' results share."""
