"""What the user edits: the analyses, their settings and the data."""
