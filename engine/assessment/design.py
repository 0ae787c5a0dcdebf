"""ASME time-dependent allowable stress (BPVC II-D Appendix 1) and S_t (Section III Division 5)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.assessment.choice import choose_for
from engine.assessment.settings import DesignSettings
from engine.data.dataset import Dataset
from engine.data.tests import Response
from engine.data.units import ZERO_CELSIUS
from engine.errors import CreeplifeError, FitError
from engine.life.isotherm import Isotherm
from engine.life.model import LifeModel
from engine.life.prediction import Caution, isotherm_at, strengths_for
from engine.life.result import model_warnings
from engine.life.tables import brief, table_temperatures
from engine.models.equation import LN10
from engine.progress import Progress, part, quiet
from engine.report.figure import Axis, Figure, Series
from engine.report.report import Calculator, Report
from engine.report.table import Column, Table
from engine.text import celsius, listed, number

_HOURS, _RATE = 1e5, 1e-5  # the rate is 0.01 % in 1,000 h
_F_AVG, _F_AVG_UP_TO = 0.67, 815.0  # °C
_STANDARD_ERRORS = 1.645


@dataclass(frozen=True)
class Criterion:
    key: str
    name: str
    response: str
    minimum: bool  # otherwise the average
    factor: float | None  # None for F_avg


ALLOWABLE = (
    Criterion("creep_rate", "0.01 % per 1,000 h", "rate", False, 1.0),
    Criterion("average_rupture", "F_avg × average rupture", "rupture", False, None),
    Criterion("minimum_rupture", "80 % of minimum rupture", "rupture", True, 0.8),
)
S_T = (
    Criterion("strain", "1 % strain", "strain:1", False, 1.0),
    Criterion("tertiary", "80 % of minimum tertiary", "tertiary", True, 0.8),
    Criterion("rupture", "67 % of minimum rupture", "rupture", True, 0.67),
)


@dataclass(frozen=True)
class Limit:
    """One design stress at one temperature. `stresses` has no entry for a criterion that lacks data."""

    temperature_c: float
    criteria: tuple[Criterion, ...]
    stresses: dict[Criterion, float | None]
    f_avg: float | None
    cautions: str

    @property
    def governing(self) -> Criterion | None:
        """None if a criterion has data but no answer: it might be the least."""
        known = {criterion: stress for criterion, stress in self.stresses.items() if stress is not None}
        return min(known, key=lambda c: known[c]) if known and len(known) == len(self.stresses) else None

    @property
    def stress(self) -> float | None:
        return self.stresses[self.governing] if self.governing else None

    @property
    def missing(self) -> list[Criterion]:
        return [criterion for criterion in self.criteria if criterion not in self.stresses]

    def sentence(self, name: str) -> str:
        start = f"{name} at {celsius(self.temperature_c + ZERO_CELSIUS)}"
        if not self.governing or self.stress is None:
            return f"{start}: no answer."
        return (
            f"{start}: {'at most ' * bool(self.missing)}{number(self.stress)} MPa, "
            f"governed by {self.governing.name}."
        )

    def to_json(self) -> dict[str, Any]:
        return {
            "temperature_c": self.temperature_c,
            "stress_mpa": self.stress,
            "governs": self.governing and self.governing.key,
            "criteria": {criterion.key: self.stresses.get(criterion) for criterion in self.criteria},
            "missing": [criterion.key for criterion in self.missing],
            "warnings": [self.cautions] * bool(self.cautions),
        } | ({"f_avg": self.f_avg} if self.criteria == ALLOWABLE else {})


@dataclass(frozen=True, eq=False)
class DesignResult:
    settings: DesignSettings
    models: dict[str, LifeModel]  # by response
    allowable: tuple[Limit, ...]
    s_t: tuple[Limit, ...]
    warnings: tuple[str, ...]

    def report(self, progress: Progress = quiet) -> Report:
        s_t = f"S_t for {number(self.settings.life, 6)} h"
        best = next(iter(self.models.values())).sample.main_temperatures[0] - ZERO_CELSIUS
        row = int(np.argmin([abs(limit.temperature_c - best) for limit in self.allowable]))
        minimum = (
            "1.645 standard errors of estimate below the average in log time"
            if self.settings.minimum == "convention"
            else "the lower bound for a new heat"
        )
        answer = (
            self.allowable[row].sentence("Allowable stress"),
            self.s_t[row].sentence(s_t),
            f"A minimum is {minimum}. These are the time-dependent limits alone: "
            "yield and tensile strength may govern.",
        )
        columns = (
            Column("Response"),
            Column("Tests"),
            Column("Standard error of estimate, in log10", digits=3),
            Column("Models"),
        )
        models = tuple(
            (m.response.label, len(m.sample), m.total_sd / LN10, "; ".join(f.equation.title for f in m.fits))
            for m in self.models.values()
        )
        named = (("allowable", "Allowable stress", self.allowable), ("s-t", s_t, self.s_t))
        tables = (*(_table(*own) for own in named), Table("design-models", "Models used", columns, models))
        figures = tuple(_figure(*own) for own in named if own[2][0].stresses)
        return Report("ASME design stresses", answer, self.warnings, tables, figures)

    def calculators(self) -> tuple[Calculator, ...]:
        return ()

    def to_json(self) -> dict[str, Any]:
        return {
            "allowable": [limit.to_json() for limit in self.allowable],
            "s_t": [limit.to_json() for limit in self.s_t],
            "models": {key: model.title for key, model in self.models.items()},
            "warnings": list(self.warnings),
        }


def design_values(data: Dataset, settings: DesignSettings, progress: Progress = quiet) -> DesignResult:
    responses = [Response(key) for key in ("rupture", "rate", "strain:1", "tertiary")]
    measured = {
        key for key, values in (data.tests.responses if data.tests else {}).items() if values.present.any()
    }
    models: dict[str, LifeModel] = {}
    missing, notes = [], []
    for response in responses:
        names = listed([c.name for c in (*ALLOWABLE, *S_T) if c.response == response.key])
        try:
            if response.key not in measured:
                raise FitError(f"No test has a {response.label.lower()}.")
            share = part(
                progress, len(models) / len(measured), (len(models) + 1) / len(measured), response.label
            )
            models[response.key] = choose_for(data, response, settings, share).model
        except CreeplifeError as error:
            missing.append(f"Missing, and it could govern: {names}. {error}")
            continue
        notes += [
            w if w in data.warnings else f"{response.label}: {w}"
            for w in model_warnings(models[response.key])
        ]
    if not models:
        raise FitError(" ".join(missing))
    temperatures = table_temperatures(next(iter(models.values())).sample, settings.temperatures)
    allowable, s_t = (
        tuple(
            design_limit(models, criteria, t, hours, settings.minimum == "convention") for t in temperatures
        )
        for criteria, hours in ((ALLOWABLE, _HOURS), (S_T, settings.life))
    )
    if any(limit.cautions for limit in allowable + s_t):
        missing.append(
            "Some values are extrapolated or have no answer: see the Warnings column of each table."
        )
    return DesignResult(settings, models, allowable, s_t, tuple(dict.fromkeys(missing + notes)))


def design_limit(
    models: dict[str, LifeModel],
    criteria: tuple[Criterion, ...],
    temperature_c: float,
    hours: float,
    by_convention: bool = True,
) -> Limit:
    stresses: dict[Criterion, float | None] = {}
    cautions: list[list[Caution]] = []
    f_avg = None
    for criterion in (criterion for criterion in criteria if criterion.response in models):
        model = models[criterion.response]
        isotherm = isotherm_at(model, temperature_c)
        target = _RATE if model.response.is_rate else hours
        if criterion.minimum and by_convention:
            # The minimum curve reaches `hours` where the average reaches this.
            target *= math.exp(_STANDARD_ERRORS * model.total_sd)
        found, own = strengths_for(isotherm, [target])[0]
        by_bound = criterion.minimum and not by_convention
        stress, factor = found.lower if by_bound else found.median, criterion.factor
        if factor is None:
            factor = f_avg = _average_factor(isotherm, stress) if stress else None
        stresses[criterion] = stress * factor if stress and factor else None
        cautions.append([caution for caution in own if by_bound or caution.tag != "no bound"])
    return Limit(
        temperature_c,
        criteria,
        stresses,
        f_avg,
        brief([criterion.name for criterion in stresses], cautions, ordered=False),
    )


def _average_factor(isotherm: Isotherm, stress: float) -> float | None:
    if isotherm.temperature - ZERO_CELSIUS <= _F_AVG_UP_TO + 1e-9:
        return _F_AVG
    # From below, since at a jump the strength lies just under the break.
    lives = isotherm.model.centre(isotherm.temperature, stress * np.exp([-2e-6, -1e-6]))
    slope = float(lives[1] - lives[0]) / 1e-6
    return min(10 ** (1 / slope), _F_AVG) if slope < 0 else None


def _table(key: str, title: str, limits: tuple[Limit, ...]) -> Table:
    criteria, factor = limits[0].criteria, limits[0].criteria == ALLOWABLE
    columns = [Column("Temperature", "°C"), Column(title, "MPa", 3), Column("Governed by")]
    columns += [
        *(Column(criterion.name, "MPa", 3) for criterion in criteria),
        *[Column("F_avg", digits=3)] * factor,
    ]
    rows = tuple(
        (
            limit.temperature_c,
            limit.stress,
            limit.governing.name if limit.governing else None,
            *(limit.stresses.get(criterion, "missing") for criterion in criteria),
            *[limit.f_avg] * factor,
            limit.cautions,
        )
        for limit in limits
    )
    note = "The least of the criteria" + (
        " that have data; a missing one could be lower." if limits[0].missing else "."
    )
    return Table(key, title, (*columns, Column("Warnings")), rows, note)


def _figure(key: str, title: str, limits: tuple[Limit, ...]) -> Figure:
    temperatures = np.array([limit.temperature_c for limit in limits])
    series = [
        Series(
            criterion.name,
            "line",
            temperatures,
            np.array([limit.stresses[criterion] for limit in limits], dtype=float),
            index,
            "dashed",
        )
        for index, criterion in enumerate(limits[0].stresses)
    ]
    series.append(
        Series("The least", "points", temperatures, np.array([limit.stress for limit in limits], dtype=float))
    )
    note = f"Missing: {listed([criterion.name for criterion in limits[0].missing])}." * bool(
        limits[0].missing
    )
    return Figure(
        key, title, Axis("Temperature", "°C"), Axis("Stress", "MPa", log=True), tuple(series), note=note
    )
