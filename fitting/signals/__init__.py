"""What readings show without a model: spikes, steps, crossings and scatter."""
