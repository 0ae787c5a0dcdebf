"""Cleaning, measuring and modelling whole creep curves."""
