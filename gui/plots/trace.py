"""A series in plot coordinates. Long lines are thinned to what the screen can show, keeping their spikes."""

import numpy as np

from engine.data.units import Floats, Ints
from engine.report.figure import Series
from gui.plots.scale import Scale

Range = tuple[float, float]
_BLOCKS = 250
_LONG = 6 * _BLOCKS


def thinned(y: Floats, from_start: bool = False) -> Ints:
    """Where `y` is least and greatest in each block. A log axis also needs detail `from_start`."""
    if len(y) <= _LONG:
        return np.arange(len(y))
    size = len(y) // _BLOCKS
    whole = len(y) // size * size
    blocks, starts = y[:whole].reshape(-1, size), np.arange(0, whole, size)
    kept = [starts + blocks.argmin(axis=1), starts + blocks.argmax(axis=1), np.array([0, len(y) - 1])]
    if whole < len(y):
        kept.append(whole + np.array([y[whole:].argmin(), y[whole:].argmax()]))
    if from_start:
        kept.append(np.geomspace(1, len(y) - 1, _BLOCKS // 2).astype(np.intp))
    return np.unique(np.concatenate(kept))


class Trace:
    def __init__(self, series: Series, x_scale: Scale, y_scale: Scale) -> None:
        self.series = series
        self._scales = x_scale, y_scale
        self._raw = np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)
        is_line = series.style == "line"
        self.rows = thinned(self._raw[1], x_scale.axis.log) if is_line else np.arange(len(series.x))
        self.x, self.y = self._placed(self.rows)
        self.sideways = series.style == "band" and series.spread_axis == "x"
        edge = x_scale if self.sideways else y_scale
        self.edges: tuple[Floats, Floats] | None = None
        if series.low is not None and series.high is not None:
            self.edges = edge.place(series.low)[self.rows], edge.place(series.high)[self.rows]
        self.bar_width = 0.0
        if series.style == "bars":
            gaps = np.diff(np.unique(self.x[np.isfinite(self.x)]))
            self.bar_width = 0.7 * (gaps.min() if len(gaps) and not x_scale.axis.categories else 1.0)
        self.baseline = y_scale.place([0.0])

    def extent(self) -> tuple[list[Floats], list[Floats]]:
        """The x and y coordinates that a view of the whole series must include."""
        drawn = np.isfinite(self.x + self.y) | (self.series.style == "band")
        xs, ys = [self.x[drawn]], [self.y[drawn]]
        (xs if self.sideways else ys).extend(self.edges or ())
        if self.bar_width:
            xs += [self.x - self.bar_width / 2, self.x + self.bar_width / 2]
            ys.append(self.baseline)
        return xs, ys

    def line(self, x_range: Range, y_range: Range) -> tuple[Floats, Floats]:
        """The vertices to draw in this view: the closer the zoom, the more of the raw readings."""
        count = len(self._raw[0])
        if count <= _LONG:
            return self.x, self.y
        seen = np.flatnonzero(_crosses(self.x, x_range) & _crosses(self.y, y_range))
        if not len(seen):
            return self.x[:0], self.y[:0]
        first, last = max(seen[0] - 2, 0), min(seen[-1] + 3, len(self.rows) - 1)
        start, stop = self.rows[first], self.rows[last] + 1
        if stop - start > count / 2:
            return self.x[first : last + 1], self.y[first : last + 1]
        return self._placed(start + thinned(self._raw[1][start:stop], self._scales[0].axis.log))

    def _placed(self, rows: Ints) -> tuple[Floats, Floats]:
        return self._scales[0].place(self._raw[0][rows]), self._scales[1].place(self._raw[1][rows])


def _crosses(places: Floats, span: Range) -> np.ndarray:
    """For each step from one vertex to the next, whether it may pass through `span`."""
    return ~(
        (np.maximum(places[:-1], places[1:]) < span[0]) | (np.minimum(places[:-1], places[1:]) > span[1])
    )
