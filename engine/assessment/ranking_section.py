"""A comparison as words, a table and plots."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from engine.assessment.comparison import Candidate, Comparison
from engine.data.units import ZERO_CELSIUS
from engine.life.figures import STRESS_AXIS, curve_stresses, reach, response_axis
from engine.life.isotherm import Isotherm
from engine.life.model import LifeModel
from engine.life.points import Points
from engine.life.settings import ModelSettings
from engine.report.figure import Axis, Figure, Series
from engine.report.report import Report
from engine.report.table import Column, Table
from engine.text import celsius, counted, listed, number, percent

_MOST_DRAWN = 8


@dataclass(frozen=True, eq=False)
class Ranking:
    """The comparison as it bears on one design value."""

    comparison: Comparison
    temperature: float  # K
    target: float  # in the response's report unit
    heat: str

    @cached_property
    def credible(self) -> list[Candidate]:
        return [candidate for candidate in self.comparison.ranking if candidate.credible]

    def strength(self, model: LifeModel, temperature: float) -> float:
        goal = np.array([math.log(self.target / model.response.shown)])
        return float(Isotherm(model, temperature, self.heat).strengths(goal)[0])

    @cached_property
    def strengths(self) -> list[float]:
        return [
            self.strength(LifeModel((c.fit,)), self.temperature) if c.fit else math.nan
            for c in self.comparison.ranking
        ]

    @cached_property
    def spread(self) -> tuple[float, float] | None:
        """Over the credible models and the recommendation, which heat trends can move beyond them."""
        found = [s for s, c in zip(self.strengths, self.comparison.ranking, strict=True) if c.credible]
        found = [s for s in (*found, self.strength(self.comparison.model, self.temperature)) if s > 0]
        return (min(found), max(found)) if found else None

    @property
    def reason(self) -> str:
        comparison, model = self.comparison, self.comparison.model
        fitted = [candidate for candidate in comparison.ranking if candidate.fit]
        sound = sum(not candidate.fault for candidate in fitted)
        field = (
            f"Of {counted(len(fitted), 'model')} fitted, "
            f"{sound} {'is' if sound == 1 else 'are'} physically sound"
        )
        who = (
            model.title
            if len(model.fits) == 1
            else f"a blend of the best {len(model.fits)}, led by {model.lead.equation.title},"
        )
        if math.isnan(comparison.error):
            return f"{field}, and {who} is recommended for its likelihood."
        task = (
            "the slower tests from the faster"
            if model.response.is_rate
            else "the longer tests from the shorter"
        )
        return (
            f"{field}; {who} is recommended, scoring best for fit, caution and predicting {task} "
            f"(typically within a factor of {number(math.exp(comparison.error), 2)})."
        )

    def section(self) -> Report:
        answer = [self.reason]
        if self.spread and len(self.credible) > 1:
            low, high = map(number, self.spread)
            answer.append(
                f"With the {len(self.credible)} credible models, this strength runs from {low} to {high} MPa."
            )
        return Report(
            "",
            tuple(answer),
            self.comparison.notes,
            (self._table(),),
            (self._overlay(), self._spread_figure()),
        )

    def to_json(self) -> dict[str, Any]:
        comparison, model, rows = self.comparison, self.comparison.model, []
        if len(model.fits) > 1:
            blend = {"model": "blend", "title": model.title, "validation_rmse": comparison.error}
            rows.append(
                blend
                | {
                    "strength_mpa": self.strength(model, self.temperature),
                    "sound": not comparison.ranking[0].fault,
                }
            )
        plain = ModelSettings().to_plain()
        for candidate, strength in zip(comparison.ranking, self.strengths, strict=True):
            fit = candidate.fit
            options = {
                name: value for name, value in candidate.settings.to_plain().items() if value != plain[name]
            }
            row = {
                "model": candidate.settings.model,
                "title": candidate.title,
                "options": options,
                "sound": not candidate.fault,
            }
            row["fault"] = candidate.fault or None
            if fit:
                row |= {
                    "validation_rmse": candidate.error,
                    "log_likelihood": fit.estimate.log_likelihood,
                    "aic": fit.aic,
                }
                row |= {
                    "bic": fit.bic,
                    "score": candidate.score,
                    "weight": candidate.weight,
                    "credible": candidate.credible,
                }
                row["strength_mpa"] = strength
            rows.append(row)
        return {
            "recommended": rows[0]["model"],
            "reason": self.reason,
            "ranking": rows,
            "strength_spread_mpa": self.spread,
        }

    def _table(self) -> Table:
        comparison, response = self.comparison, self.comparison.model.response
        columns = (
            Column("Rank"), Column("Model"), Column("Weight", "%", 2), Column("Strength", "MPa", 3),
            Column("Validation error", digits=3), Column("Optimism", digits=2), Column("AIC", digits=5),
            Column("BIC", digits=5), Column("Score", digits=3), Column("Verdict"),
        )  # fmt: skip
        rows = tuple(
            (
                rank,
                c.title,
                100 * c.weight or None,
                strength,
                c.error,
                round(math.sqrt(c.optimism), 2),
                c.fit.aic,
                c.fit.bic,
                round(c.score, 3),
                _verdict(c),
            )
            if c.fit
            else (None, c.title, *[None] * 7, c.fault)
            for rank, (c, strength) in enumerate(zip(comparison.ranking, self.strengths, strict=True), 1)
        )
        stops = [
            f"{number(math.exp(response.sign * fold.limit) * response.shown)} {response.unit}"
            for fold in comparison.folds
        ]
        note = (
            f"Strength is the median for {number(self.target, 6)} {response.unit} at "
            f"{celsius(self.temperature)}."
        )
        if stops:
            note += (
                " Validation error is the root mean square error in ln, "
                f"with the tests stopped at {listed(stops)}."
            )
        note += (
            " Optimism is how far ln life exceeds that of the other models beyond the tests. "
            "A lower score is better."
        )
        note += (
            f" The bounds allow {percent(round(comparison.model.drift, 2))} of the extrapolation in ln as "
            "model error."
        )
        return Table("ranking", "Model ranking", columns, rows, note)

    def _overlay(self) -> Figure:
        model = self.comparison.model
        sample, response = model.sample, model.response
        levels, index = sample.isotherms
        drawn = np.unique([*sample.main_temperatures, levels[np.argmin(abs(levels - self.temperature))]])
        series = [Points(sample).subset("", np.isin(levels[index], drawn), muted=True)]
        for name, colour, own in [*self._drawn(), ("Recommended", None, model)]:
            for temperature in drawn:
                isotherm = Isotherm(own, temperature, self.heat)
                stresses = curve_stresses(isotherm, reach(sample, self.target))
                values = np.exp(own.centre(temperature, stresses, self.heat)) * response.shown
                series.append(Series(name, "line", values, stresses, colour, thin=colour is not None))
        note = f"The credible models, by rank, at {listed([celsius(t) for t in drawn])}."
        return Figure(
            "overlay", "The models overlaid", response_axis(response), STRESS_AXIS, tuple(series), note=note
        )

    def _spread_figure(self) -> Figure:
        model = self.comparison.model
        tested = model.sample.tests.temperature
        temperatures = np.linspace(tested.min(), tested.max(), 13 if np.ptp(tested) else 1)
        series = tuple(
            Series(
                name,
                "line",
                temperatures - ZERO_CELSIUS,
                np.array([self.strength(own, t) for t in temperatures]),
                colour,
                thin=colour is not None,
            )
            for name, colour, own in [*self._drawn(), ("Recommended", None, model)]
        )
        axis = Axis(f"Stress for {number(self.target, 6)} {model.response.unit}", "MPa", log=True)
        return Figure(
            "spread",
            "Strength by model",
            Axis("Temperature", "°C"),
            axis,
            series,
            note="The credible models, by rank.",
        )

    def _drawn(self) -> list[tuple[str, int | None, LifeModel]]:
        return [
            (f"{rank + 1}. {candidate.fit.equation.family}", rank, LifeModel((candidate.fit,)))
            for rank, candidate in enumerate(self.credible[:_MOST_DRAWN])
            if candidate.fit
        ]


def _verdict(candidate: Candidate) -> str:
    return candidate.fault or (
        "Recommended" if candidate.weight else "Credible" if candidate.credible else "Sound"
    )
