"""Choosing among life models, checking them, and turning them into design values."""
