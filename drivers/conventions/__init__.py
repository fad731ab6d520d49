"""What labels, units, numbers and fault codes mean, for streams and files alike."""
