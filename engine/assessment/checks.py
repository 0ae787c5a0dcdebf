"""Post-assessment checks in the style of ECCC Recommendations Volume 5, with no claim of compliance."""

import math
from dataclasses import dataclass, replace

import numpy as np

from engine.data.units import Floats, Mask
from engine.errors import CreeplifeError
from engine.life.figures import STRESS_AXIS, response_axis
from engine.life.fit import LifeFit
from engine.life.fitting import fit_equation
from engine.life.isotherm import Isotherm
from engine.life.model import LifeModel
from engine.life.points import Points
from engine.life.residuals import Residuals
from engine.life.sample import Sample
from engine.life.settings import FitSettings
from engine.models.normalised import Generalised
from engine.progress import Progress, part
from engine.report.figure import Axis, Figure, Guide, Series
from engine.report.report import Report
from engine.report.table import Column, Table
from engine.text import celsius, listed, number

_LIVES = math.log(10), math.log(1e6)


@dataclass(frozen=True)
class Check:
    number: str
    subject: str
    passed: bool | None  # None where the tests cannot support the check
    figure: float | None
    reason: str

    @property
    def verdict(self) -> str:
        return "Not checked" if self.passed is None else "Pass" if self.passed else "Fail"


@dataclass(frozen=True, eq=False)
class Checked:
    checks: tuple[Check, ...]
    figures: tuple[Figure, ...]

    def section(self) -> Report:
        failed = list(dict.fromkeys(check.number for check in self.checks if check.passed is False))
        made = {check.number for check in self.checks if check.passed is not None}
        answer = (
            f"It passes {len(made) - len(failed)} of {len(made)} ECCC-style checks"
            + f", failing {listed(failed)}" * bool(failed)
        )
        columns = (
            Column("Check"),
            Column("Subject"),
            Column("Result"),
            Column("Figure", digits=3),
            Column("Reason"),
        )
        rows = tuple((c.number, c.subject, c.verdict, c.figure, c.reason) for c in self.checks)
        note = (
            "Checks 2.1 and 2.2 predict each test for its own heat. The limits are editable, "
            "and were not checked against the ECCC's text: this is no claim of compliance."
        )
        return Report(
            "",
            (f"{answer}.",),
            (),
            (Table("checks", "ECCC-style checks", columns, rows, note),),
            self.figures,
        )


def run_checks(model: LifeModel, settings: FitSettings, progress: Progress) -> Checked:
    parts = [_shape(model, settings), _agreement(model, settings), _stability(model, settings, progress)]
    return Checked(sum((own.checks for own in parts), ()), sum((own.figures for own in parts), ()))


def _shape(model: LifeModel, settings: FitSettings) -> Checked:
    tests = model.sample.tests
    temperatures = np.arange(tests.temperature.min() - 25, tests.temperature.max() + 49.9, 25)
    temperatures = np.minimum(temperatures, tests.temperature.max() + 25)
    stresses = np.geomspace(0.8 * tests.stress.min(), tests.stress.max(), 200)
    lives = model.centre(temperatures[:, None], stresses)
    inside = (lives >= _LIVES[0]) & (lives <= _LIVES[1])
    steps, within = np.diff(lives), inside[:, 1:] & inside[:, :-1]
    turning, crossing = within & (steps > 0), (inside[1:] | inside[:-1]) & (np.diff(lives, axis=0) > 0)

    def place(where: Mask) -> str:
        row, column = np.argwhere(where)[0]
        return f"{celsius(temperatures[row])} and {number(stresses[column])} MPa"

    faults = [f"An isotherm turns back at {place(turning)}."] if turning.any() else []
    faults += [f"Isotherms cross at {place(crossing)}."] if crossing.any() else []
    count = int(turning.any(axis=1).sum() + crossing.any(axis=1).sum())
    order = Check(
        "1.2",
        "Isotherms that cross or turn back",
        not faults,
        count,
        " ".join(faults) or "None do, from 10 to 1,000,000 h.",
    )

    jumps = np.array([np.histogram(Isotherm(model, t).break_stresses, stresses)[0] > 0 for t in temperatures])
    exponents = np.where(within & ~jumps, -steps / np.diff(np.log(stresses)), np.nan)
    slope = Check(
        "1.3", "Least stress exponent", None, None, "The model gives no life from 10 to 1,000,000 h."
    )
    if np.isfinite(exponents).any():
        least, limit = float(np.nanmin(exponents)), settings.check_exponent
        reason = f"It is least at {place(exponents == least)}, and must stay above {limit:g}."
        slope = replace(slope, passed=least > limit, figure=least, reason=reason)

    hours = np.exp(np.where(inside, lives, np.nan))
    names = [celsius(t) * (len(temperatures) <= 14 or index % 2 == 0) for index, t in enumerate(temperatures)]
    family = tuple(Series(name, "line", hours[i], stresses, i) for i, name in enumerate(names))
    slopes = tuple(Series(name, "line", hours[i, 1:], exponents[i], i) for i, name in enumerate(names))
    axis = response_axis(model.response)
    figures = (
        Figure("check-isotherms", "Check 1.2: isotherms", axis, STRESS_AXIS, family),
        Figure(
            "check-exponent",
            "Check 1.3: stress exponent",
            axis,
            Axis("−∂log t/∂log σ"),
            slopes,
            (Guide("y", settings.check_exponent, "Limit"),),
        ),
    )
    return Checked((order, slope), figures)


def _agreement(model: LifeModel, settings: FitSettings) -> Checked:
    sample, residuals = model.sample, Residuals(model)
    exact, span = sample.observed.exact, np.log([100.0, 1e5])
    groups = [("2.1", "all tests", exact)]
    groups += [
        ("2.2", celsius(t), exact & (abs(sample.tests.temperature - t) <= 3))
        for t in np.sort(sample.main_temperatures)
    ]
    checks, lines = [], []
    for code, name, rows in groups:
        subject, actual = f"Slope of predicted on observed, {name}", residuals.actual[rows]
        if len(np.unique(actual)) < 3:
            checks.append(Check(code, subject, None, None, "It needs three finished tests."))
            continue
        slope, intercept = np.polyfit(actual, residuals.predicted[rows], 1)
        factor = math.exp(min(abs(intercept + (slope - 1) * span).max(), 100))
        outliers = 100 * float(np.mean(abs(residuals.standardised[rows]) > 2.5))
        slack, reach, most = settings.check_slope, settings.check_factor, settings.check_outliers
        findings = {
            f"the slope is {slope:.2f} (limits {1 - slack:g} to {1 + slack:g})": abs(slope - 1) <= slack,
            f"the line is up to {number(factor)} × out over 100 to 100,000 h (limit {reach:g})": factor
            <= reach,
            f"{outliers:.1f} % of tests lie beyond 2.5 s (limit {most:g} %)": outliers <= most,
        }
        passed = all(findings.values())
        reason = listed([text for text, fine in findings.items() if passed or not fine])
        checks.append(Check(code, subject, passed, float(slope), f"{reason[0].upper()}{reason[1:]}."))
        colour = (
            None
            if code == "2.1"
            else int(np.argmin(abs(sample.isotherms[0] - sample.tests.temperature[rows][0])))
        )
        lines.append(
            Series(name.replace("all", "All"), "line", np.exp(span), np.exp(intercept + slope * span), colour)
        )
    for factor in (settings.check_factor, 1 / settings.check_factor):
        lines.append(
            Series("Limits", "line", np.exp(span), np.exp(span) * factor, stroke="dashed", thin=True)
        )
    points = Points(sample).series(
        np.where(exact, np.exp(residuals.actual), np.nan), np.exp(residuals.predicted), None
    )
    axes = Axis("Observed", "h", log=True), Axis("Predicted", "h", log=True)
    return Checked(
        tuple(checks), (Figure("check-agreement", "Checks 2.1, 2.2: agreement", *axes, (*points, *lines)),)
    )


def _stability(model: LifeModel, settings: FitSettings, progress: Progress) -> Checked:
    sample = model.sample
    temperatures, hours = np.sort(sample.main_temperatures), min(3e5, 3 * math.exp(sample.duration.max()))

    def strengths(own: LifeModel) -> Floats:
        return np.array([Isotherm(own, t).strengths(np.log([hours]))[0] for t in temperatures])

    culls = (
        ("3.1", "Without half of the long tests", _half_of_the_long(sample, settings.seed)),
        ("3.2", "Without the lowest stresses", _lowest_stresses(sample)),
    )
    whole, checks, series = strengths(model), [], []
    for index, (code, subject, dropped) in enumerate(culls):
        try:
            again = _refit(model, dropped, part(progress, index / 2, (index + 1) / 2, f"Check {code}"))
        except CreeplifeError:
            checks.append(Check(code, subject, None, None, "The remaining tests cannot support the model."))
            continue
        changes = 100 * (strengths(again) / whole - 1)
        worst = int(np.argmax(np.nan_to_num(abs(changes), nan=np.inf)))
        what = f"{number(hours)} h strength at {celsius(temperatures[worst])}"
        if np.isnan(changes[worst]):
            checks.append(Check(code, subject, False, None, f"With or without them, there is no {what}."))
        else:
            reason = f"The {what} moves by {changes[worst]:+.1f} % (limit {settings.check_shift:g} %)."
            checks.append(
                Check(
                    code,
                    subject,
                    bool(abs(changes[worst]) < settings.check_shift),
                    float(changes[worst]),
                    reason,
                )
            )
        series.append(Series(f"Check {code}", "points", temperatures - 273.15, changes, index))
    limit = settings.check_shift
    axes = Axis("Temperature", "°C"), Axis(f"Change in {number(hours)} h strength", "%")
    guides = (Guide("y", limit, "Limit"), Guide("y", -limit, "Limit"))
    return Checked(
        tuple(checks),
        (Figure("check-stability", "Checks 3.1, 3.2: stability", *axes, tuple(series), guides),)
        * bool(series),
    )


def _half_of_the_long(sample: Sample, seed: int) -> Mask:
    long = np.flatnonzero(sample.duration > sample.duration.max() - math.log(10))
    return np.isin(np.arange(len(sample)), np.random.default_rng(seed).permutation(long)[: len(long) // 2])


def _lowest_stresses(sample: Sample) -> Mask:
    dropped = np.zeros(len(sample), dtype=bool)
    for temperature in sample.main_temperatures:
        rows = np.flatnonzero(abs(sample.tests.temperature - temperature) <= 3)
        dropped[rows[np.argsort(sample.tests.stress[rows], kind="stable")[: math.ceil(len(rows) / 10)]]] = (
            True
        )
    return dropped


def _refit(model: LifeModel, dropped: Mask, progress: Progress) -> LifeModel:
    """The same equations and weights on fewer tests. Breaks are searched again; k* and λ are held."""
    fits: list[LifeFit] = []
    for fit in model.fits:
        progress(len(fits) / len(model.fits), "")
        equation = (
            replace(fit.equation, fixed_k=True) if isinstance(fit.equation, Generalised) else fit.equation
        )
        fits.append(
            fit_equation(fit.sample.take(~dropped), equation, fit.estimate.distribution, fit.estimate.heats)
        )
    again = replace(model, fits=tuple(fits), trends=None)
    return again.with_trends() if model.trends else again
