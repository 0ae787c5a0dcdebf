"""Progress and cancel in one callable: it takes a fraction and a label, and may raise `Cancelled`."""

from collections.abc import Callable

Progress = Callable[[float, str], None]


def quiet(fraction: float, label: str) -> None:
    """Report nothing and never cancel."""


def part(progress: Progress, start: float, end: float, label: str = "") -> Progress:
    """Map a step's own 0 to 1 onto its share of the whole job, optionally under one label."""
    return lambda fraction, own: progress(start + (end - start) * fraction, label or own)
