"""How each test departs from the model: a table, and the plots that reveal a poor fit."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.data.units import ZERO_CELSIUS, Floats
from engine.inference.error_statistics import error_statistics
from engine.inference.likelihood import Observed
from engine.life.model import LifeModel
from engine.life.points import Points
from engine.report.figure import Axis, Figure, Guide, Series
from engine.report.table import Column, Table

STATUS_WORDS = {"exact": "exact", "right": "more than", "left": "less than", "interval": "within limits"}


@dataclass(frozen=True, eq=False)
class Residuals:
    model: LifeModel
    by_heat: bool = False

    @cached_property
    def predicted(self) -> Floats:
        """ln of each test's median, for its own heat."""
        tests = self.model.sample.tests
        return self.model.centre(tests.temperature, tests.stress, tests.heat)

    @cached_property
    def actual(self) -> Floats:
        return np.log(self.model.sample.measured.value)

    @property
    def standardised(self) -> Floats:
        return (self.actual - self.predicted) / self.model.test_sd

    def table(self) -> Table:
        sample, response = self.model.sample, self.model.response
        tests, measured, standardised = sample.tests, sample.measured, self.standardised
        columns = (
            Column("Test"), Column("Heat", verbatim=True), Column("Specimen", verbatim=True),
            Column("Temperature", "°C"), Column("Stress", "MPa"), Column("Status"),
            Column("Measured", response.unit), Column("Median", response.unit),
            Column("Residual in ln", digits=3), Column("In standard deviations", digits=3),
        )  # fmt: skip
        values, medians = np.exp(self.actual) * response.shown, np.exp(self.predicted) * response.shown
        rows = tuple(
            (
                tests.where[row],
                tests.heat[row],
                tests.specimen[row],
                round(tests.temperature[row] - ZERO_CELSIUS, 9),
                float(tests.stress[row]),
                STATUS_WORDS[measured.status(row)],
                float(values[row]),
                float(medians[row]),
                float(self.actual[row] - self.predicted[row]),
                float(standardised[row]),
            )
            for row in np.argsort(tests.ids)
        )
        note = (
            "The median is for the test's own heat. "
            "The residual of a runout or a limit is itself only a limit."
        )
        return Table("residuals", "Residuals", columns, rows, note)

    def statistics(self) -> Table:
        exact = self.model.sample.observed.exact
        note = "Of the exact values in the fit, in natural logs of hours or of a rate per hour."
        return error_statistics(self.actual[exact], self.predicted[exact]).table(note=note)

    def figures(self) -> list[Figure]:
        sample, response = self.model.sample, self.model.response
        tests, points = sample.tests, Points(sample, self.by_heat)
        actual, predicted = np.exp(self.actual) * response.shown, np.exp(self.predicted) * response.shown
        span = np.array([min(actual.min(), predicted.min()), max(actual.max(), predicted.max())])
        lines = [Series("Equal", "line", span, span)]
        lines += [Series("Factor of 2", "line", span, span * f, stroke="dashed", thin=True) for f in (0.5, 2)]
        figures = [
            Figure(
                "measured-predicted",
                "Measured against predicted",
                Axis("Predicted median", response.unit, log=True),
                Axis("Measured", response.unit, log=True),
                (*points.series(predicted, actual, "y"), *lines),
            )
        ]
        against = [
            ("stress", Axis("Stress", "MPa", log=True), tests.stress),
            ("temperature", Axis("Temperature", "°C"), tests.temperature - ZERO_CELSIUS),
        ]
        if len(sample.heats) > 1:
            against.append(
                ("heat", Axis("Heat", categories=sample.heats), sample.observed.heat.astype(float))
            )
        guides = (Guide("y", 0), Guide("y", -2.5), Guide("y", 2.5))
        for name, axis, x in against:
            series = tuple(points.series(x, self.standardised, "y"))
            y = Axis("Residual, in standard deviations")
            figures.append(Figure(f"residuals-{name}", f"Residuals against {name}", axis, y, series, guides))
        return [*figures, self._probability_plot(points)]

    def _probability_plot(self, points: Points) -> Figure:
        observed, distribution = self.model.sample.observed, self.model.lead.estimate.distribution
        residuals = Observed(observed.low - self.predicted, observed.high - self.predicted, observed.heat)
        quantiles = distribution.quantile(plotting_positions(residuals)) - distribution.quantile(0.5)
        expected = quantiles / distribution.sd
        span = np.array([np.nanmin(expected), np.nanmax(expected)])
        return Figure(
            "probability",
            "Probability plot",
            Axis(f"Expected for {distribution.name} scatter"),
            Axis("Residual, in standard deviations"),
            (
                *points.series(expected, np.where(observed.broken, self.standardised, np.nan), None),
                Series("", "line", span, span),
            ),
            note="Runouts and limits are not drawn, but they move the other points (Turnbull's estimate).",
        )


def plotting_positions(values: Observed) -> Floats:
    """The cumulative probability at each broken value, halfway up its step; NaN for the others."""
    broken = values.broken
    middles = (values.low[broken] + values.high[broken]) / 2
    support = np.concatenate([[-np.inf], np.unique(middles), [np.inf]])
    first, end = np.searchsorted(support, values.low), np.searchsorted(support, values.high, side="right")
    mass = np.full(len(support), 1 / len(support))
    for _ in range(500):
        running = np.append(0, np.cumsum(mass))
        claims = 1 / (running[end] - running[first]) / len(values)
        size = len(support) + 1
        previous, mass = (
            mass,
            mass * np.cumsum(np.bincount(first, claims, size) - np.bincount(end, claims, size))[:-1],
        )
        if abs(mass - previous).max() < 1e-8:
            break
    positions = np.full(len(values), np.nan)
    positions[broken] = (np.cumsum(mass) - mass / 2)[np.searchsorted(support, middles)]
    return np.clip(positions, 1e-9, 1 - 1e-9)
