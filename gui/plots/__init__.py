"""Draws any `Figure`."""
