"""Statistics, plots, validation and sweeps."""
