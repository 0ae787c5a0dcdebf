"""The .creep file, which holds a whole project."""
