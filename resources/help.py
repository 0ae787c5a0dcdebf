"""Where the manual is."""

from pathlib import Path


def help_folder() -> Path:
    """The pages and their images; the first is index.md. Wheels and the frozen app keep this layout."""
    return Path(__file__).resolve().parents[1] / "docs"
