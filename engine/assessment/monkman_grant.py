"""Monkman and Grant's t·rate^ρ = M, Dunand's form with t/ε_f, and the Wilshire constants that they imply."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import special

from engine.assessment.settings import MonkmanGrantSettings
from engine.data.dataset import Dataset
from engine.data.tests import Response
from engine.data.units import Floats
from engine.errors import CreeplifeError, FitError
from engine.inference.likelihood import Observed
from engine.inference.solver import solve
from engine.life.fitting import fit_named
from engine.life.points import Points
from engine.life.sample import Sample, select
from engine.life.settings import ModelSettings
from engine.models.normalised import Wilshire
from engine.progress import Progress, part, quiet
from engine.report.figure import Axis, Figure, Series
from engine.report.report import Calculator, Report
from engine.report.table import Column, Table
from engine.text import counted, number


@dataclass(frozen=True, eq=False)
class Relation:
    """ln(t/divisor) = ln M − ρ·ln rate, with t in hours and the rate per hour."""

    name: str
    sample: Sample
    divisor: Floats
    m: float
    rho: float
    rho_error: float
    p_value: float  # of ρ = 1
    scatter: float
    m_at_one: float  # with ρ held at 1

    def figure(self, key: str, label: str) -> Figure:
        rate = self.sample.tests.responses["rate"].value
        span = np.array([rate.min(), rate.max()])
        series = (
            *Points(self.sample).series(100 * rate, self.sample.measured.value / self.divisor, "y"),
            Series(f"ρ = {self.rho:.3f}", "line", 100 * span, self.m * span**-self.rho),
            Series("ρ = 1", "line", 100 * span, self.m_at_one / span, stroke="dashed", thin=True),
        )
        return Figure(
            key, self.name, Axis("Minimum creep rate", "%/h", log=True), Axis(label, "h", log=True), series
        )


@dataclass(frozen=True, eq=False)
class MonkmanGrantResult:
    settings: MonkmanGrantSettings
    plain: Relation
    dunand: Relation | None
    implied: tuple[tuple[float, ...], ...]  # per regime: Q, k and u, each as implied and as fitted
    warnings: tuple[str, ...]

    def report(self, progress: Progress = quiet) -> Report:
        relations = [relation for relation in (self.plain, self.dunand) if relation]
        answer = tuple(
            f"{r.name}: M = {number(r.m)} and ρ = {r.rho:.3f} ± {r.rho_error:.3f}; ρ = 1 is "
            f"{'' if r.p_value < 0.05 else 'not '}rejected (p = {r.p_value:.2g})."
            for r in relations
        )
        titles = (
            "Form",
            "Tests",
            "M",
            "ρ",
            "Standard error of ρ",
            "p-value of ρ = 1",
            "Scatter in ln",
            "M with ρ = 1",
        )
        rows = tuple(
            (r.name, len(r.sample), r.m, r.rho, r.rho_error, r.p_value, r.scatter, r.m_at_one)
            for r in relations
        )
        note = (
            "t·rate^ρ = M, with t in hours and the rate per hour. Dunand divides t by the strain at rupture."
        )
        tables = [Table("monkman-grant", "Monkman-Grant constants", tuple(map(Column, titles)), rows, note)]
        if self.implied:
            columns = [
                Column(f"{name} {how}", "kJ/mol" * (name == "Q"))
                for name in "Qku"
                for how in ("implied", "fitted")
            ]
            note = (
                "Rupture constants as implied by the fit to rates, "
                "and as fitted to rupture times with the same breaks."
            )
            rows = tuple((regime, *values) for regime, values in enumerate(self.implied, 1))  # type: ignore[misc]
            tables.append(
                Table("implied", "Implied Wilshire constants", (Column("Regime"), *columns), rows, note)
            )
        figures = [self.plain.figure("monkman-grant", "Rupture time")]
        if self.dunand:
            figures.append(self.dunand.figure("dunand", "Rupture time / rupture strain"))
        return Report("Monkman-Grant", answer, self.warnings, tuple(tables), tuple(figures))

    def calculators(self) -> tuple[Calculator, ...]:
        return ()

    def to_json(self) -> dict[str, Any]:
        def described(r: Relation | None) -> dict[str, float] | None:
            return (
                {"n": len(r.sample), "m": r.m, "rho": r.rho, "rho_error": r.rho_error, "p_value": r.p_value}
                if r
                else None
            )

        keys = [f"{name}_{how}" for name in "qku" for how in ("implied", "fitted")]
        return {
            "monkman_grant": described(self.plain),
            "dunand": described(self.dunand),
            "wilshire": [dict(zip(keys, values, strict=True)) for values in self.implied],
            "warnings": list(self.warnings),
        }


def monkman_grant(
    data: Dataset, settings: MonkmanGrantSettings, progress: Progress = quiet
) -> MonkmanGrantResult:
    rates, lives = select(data, Response("rate")), select(data, Response("rupture"))
    both = lives.tests.responses["rate"].exact
    if both.sum() < 4:
        raise FitError(
            f"This needs four tests with both a rupture time and an exact creep rate; there are {both.sum()}."
        )
    sample, warnings = lives.take(both), list(lives.notes)
    if not both.all():
        warnings.append(
            f"Left out for having no exact minimum creep rate: {counted(int((~both).sum()), 'test')}."
        )
    plain, dunand = _relate("Monkman-Grant", sample, np.ones(len(sample))), None
    implied: tuple[tuple[float, ...], ...] = ()
    try:
        ductile = sample.tests.rupture_strain > 0
        if ductile.sum() < 4:
            raise FitError("It needs the strain at rupture of four tests.")
        dunand = _relate("Dunand's form", sample.take(ductile), sample.take(ductile).tests.rupture_strain)
    except FitError as error:
        warnings.append(f"Dunand's form was not fitted. {error}")
    try:
        implied = _implied(plain, rates, sample, settings, progress)
    except CreeplifeError as error:
        warnings.append(
            "The Wilshire constants were not compared. "
            f"{error if data.tensile else 'They need tensile strengths.'}"
        )
    return MonkmanGrantResult(settings, plain, dunand, implied, tuple(warnings))


def _relate(name: str, sample: Sample, divisor: Floats) -> Relation:
    rate, shift, own = np.log(sample.tests.responses["rate"].value), np.log(divisor), sample.observed
    observed = Observed(own.low - shift, own.high - shift, own.heat)
    estimate = solve(np.column_stack([np.ones(len(rate)), -rate]), observed)
    (level, rho), freedom = estimate.coefficients, observed.n_broken - 2
    inflation = math.sqrt(observed.n_broken / freedom)
    error = float(np.linalg.norm(estimate.factor[1])) * inflation
    p_value = float(2 * special.stdtr(freedom, -abs(rho - 1) / error))
    at_one = solve(np.ones((len(rate), 1)), observed, offset=-rate).coefficients[0]
    return Relation(
        name,
        sample,
        divisor,
        math.exp(level),
        float(rho),
        error,
        p_value,
        estimate.scale * inflation,
        math.exp(at_one),
    )


def _implied(
    relation: Relation, rates: Sample, lives: Sample, settings: MonkmanGrantSettings, progress: Progress
) -> tuple[tuple[float, ...], ...]:
    model = ModelSettings(model="wilshire", regimes=settings.regimes, transition=settings.transition)
    rate = fit_named(rates, model, part(progress, 0, 0.8))
    assert isinstance(rate.equation, Wilshire)
    life = fit_named(lives, replace(model, regimes="", breaks=rate.equation.breaks), part(progress, 0.8, 1))
    assert isinstance(life.equation, Wilshire)
    implied = -relation.rho * rate.equation.lines(rate.estimate.coefficients) + [math.log(relation.m), 0, 0]
    a, b, energy = np.stack([implied, life.equation.lines(life.estimate.coefficients)]).T
    with np.errstate(over="ignore"):
        return tuple(map(tuple, np.hstack([energy, np.exp(-a / b), 1 / b]).tolist()))
