"""The icon, examples and help pages that ship with the program."""
