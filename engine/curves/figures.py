"""Plots of the curves as they were measured."""

from collections.abc import Sequence

from engine.data.curves import Curve
from engine.report.figure import Axis, Figure, Series
from engine.text import celsius

TIME = Axis("Time", "h")
STRAIN = Axis("Creep strain", "%")


def raw_curves_figure(curves: Sequence[Curve]) -> Figure:
    """Every reading as it was recorded, with a colour for each temperature."""
    ordered = sorted(curves, key=lambda curve: curve.temperature)
    names = list(dict.fromkeys(celsius(curve.temperature) for curve in ordered))
    series = tuple(
        Series(
            celsius(curve.temperature),
            "line",
            curve.time,
            100 * curve.strain,
            colour=names.index(celsius(curve.temperature)),
            thin=True,
            muted=bool(curve.excluded),
        )
        for curve in ordered
    )
    return Figure("raw-curves", "Readings as recorded", TIME, Axis("Strain", "%"), series)
