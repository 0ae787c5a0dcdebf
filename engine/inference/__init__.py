"""One likelihood for every equation: censoring, scatter, heats, shape search and bounds."""
