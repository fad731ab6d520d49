"""The dimensionless exact solutions for the wall, long cylinder and sphere."""
