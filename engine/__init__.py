"""Creeplife's calculations. No Qt is imported here."""
