"""The window. It renders settings, tables and figures, and holds no statistics."""
