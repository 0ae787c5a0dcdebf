"""Equations: each turns temperature and stress into the columns of a linear model."""
