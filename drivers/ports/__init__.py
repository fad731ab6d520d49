"""Serial ports: finding and opening them, and the interface that they share with other sources."""
