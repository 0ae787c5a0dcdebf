"""The two-step method: a model for each heat, then its parameters from the heat's traits."""
