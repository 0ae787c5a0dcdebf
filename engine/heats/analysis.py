"""The two-step analysis: the safe life of a heat from its traits."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from engine.data.dataset import Dataset
from engine.data.heats import Trait
from engine.data.tests import Response
from engine.data.units import ZERO_CELSIUS
from engine.errors import FitError, InputError
from engine.heats import presentation
from engine.heats.model import Heat, TwoStep
from engine.heats.settings import HeatsSettings
from engine.heats.step1 import PARAMETERS, fit_heats
from engine.heats.step2 import fit_step2
from engine.heats.traits import trait_matrix
from engine.life.calculators import answer
from engine.life.fitting import fit_equation
from engine.life.model import LifeModel
from engine.life.prediction import Prediction, isotherm_at, life_at
from engine.life.sample import NEARBY, normalise, select
from engine.models.normalised import Wilshire
from engine.progress import Progress, part, quiet
from engine.report.report import Answer, Calculator, Input, Report
from engine.text import celsius, counted, listed, number, percent, quoted

_LITTLE_SKILL = 0.5

# Typing a trait should not repeat step 1. An entry dies with its data.
_LATEST: WeakKeyDictionary[Dataset, tuple[Any, TwoStep, tuple[str, ...]]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class HeatsResult:
    settings: HeatsSettings
    chosen: Heat
    temperature_c: float
    stress: float
    notes: tuple[str, ...]
    response: Response = field(default=Response("rupture"))
    _others: dict[str, Heat] = field(default_factory=dict)

    def life(self, temperature_c: float, stress_mpa: float, heat: str | None = None) -> Prediction:
        return self._heat(heat).life(temperature_c, stress_mpa)

    def strength(self, temperature_c: float, life: float, heat: str | None = None) -> Prediction:
        return self._heat(heat).strength(temperature_c, life)

    def _heat(self, name: str | None) -> Heat:
        if name is None or name == self.chosen.name:
            return self.chosen
        if name not in self._others:
            self._others[name] = self.chosen.model.heat(self.settings, name, {}, None)
        return self._others[name]

    @property
    def warnings(self) -> tuple[str, ...]:
        model, warnings = self.chosen.model, []
        skill, (by_traits, by_mean) = float(np.nanmean(model.step2.q_squared)), model.left_out_errors
        if not skill >= _LITTLE_SKILL or by_traits >= by_mean:
            warnings.append(
                "The traits predict little. "
                f"On heats left out they explain {100 * max(skill, 0):.0f} % of the parameters' "
                "variation, and predict life "
                f"{'no better than' if by_traits >= by_mean else 'only somewhat better than'} "
                "the other heats' average does. Prefer “Life and strength” for design."
            )
        if not model.step2.joint:
            warnings.append(
                "There are too few heats for SUR, so each parameter is fitted by least squares alone."
            )
        return (*warnings, *self.notes)

    def report(self, progress: Progress = quiet) -> Report:
        heat, model, settings = self.chosen, self.chosen.model, self.settings
        life = heat.life(self.temperature_c, self.stress)
        every = life_at(isotherm_at(model.all_heats, self.temperature_c), self.stress)
        who = (
            f"heat {quoted(heat.name)}"
            if heat.name
            else "a heat with these traits"
            if settings.trait
            else "the average heat"
        )
        where = f"{celsius(self.temperature_c + ZERO_CELSIUS)} and {number(self.stress, 4)} MPa"
        by_traits, by_mean = model.left_out_errors
        sentences = (
            f"Safe life of {who} at {where}: {_hours(life.lower)} at {percent(settings.confidence)}; "
            f"median {_hours(life.median)}.",
            f"Knowing nothing of the heat, it would be {_hours(every.lower)}; median {_hours(every.median)}.",
            f"Over {counted(len(model.fits), 'heat')}, R² averages {np.nanmean(model.step2.r_squared):.2f}, "
            "and Q² on heats "
            f"left out {np.nanmean(model.step2.q_squared):.2f}. "
            f"A left-out heat's error in ln t is {by_traits:.2f} from its "
            f"traits, against {by_mean:.2f} from the other heats' average.",
        )
        progress(0.5, "Simulating the heat")
        figures = (presentation.band_figure(heat, self.temperature_c), *presentation.trait_figures(model))
        warnings = tuple(dict.fromkeys(self.warnings + life.warnings + heat.warnings))
        return Report(
            "Life from heat traits",
            sentences,
            warnings,
            presentation.tables(heat, self.temperature_c),
            figures,
        )

    def calculators(self) -> tuple[Calculator, ...]:
        def ask(values: Mapping[str, Any]) -> Answer:
            return answer(self.life(values["temperature"], values["stress"]), "h", self.settings.confidence)

        inputs = (
            Input("temperature", "Temperature", self.temperature_c, "°C"),
            Input("stress", "Stress", self.stress, "MPa"),
        )
        return (Calculator("Life of this heat", inputs, ask),)

    def to_json(self) -> dict[str, Any]:
        model, step2 = self.chosen.model, self.chosen.model.step2
        step1 = {
            fit.heat: dict(zip(PARAMETERS, fit.parameters.tolist(), strict=True))
            | {
                "b0_seconds": fit.parameters[0] + math.log(3600),
                "break_r": math.exp(-math.exp(fit.parameters[5])),
            }
            | {
                "lambda": fit.skew**-2 if fit.skew else None,
                "n": fit.tests,
                "log_likelihood": fit.log_likelihood,
            }
            for fit in model.fits
        }
        regressions = {
            name: {
                "r2": step2.r_squared[p],
                "q2": step2.q_squared[p],
                "intercept": step2.coefficients[p, 0],
                "slopes": step2.coefficients[p, 1:].tolist(),
                "standard_errors": step2.standard_errors[p, 1:].tolist(),
                "least_squares_slopes": step2.separate[p, 1:].tolist(),
                "loadings": dict(
                    zip(model.traits.names, step2.components[p].loadings[0].tolist(), strict=True)
                ),
            }
            for p, name in enumerate(PARAMETERS)
        }
        life = {"temperature_c": self.temperature_c, "stress_mpa": self.stress} | self.life(
            self.temperature_c, self.stress
        ).to_json()
        return {
            "step1": step1,
            "step2": regressions,
            "sur": step2.joint,
            "life": life,
            "warnings": list(self.warnings),
        }


def analyse_heats(data: Dataset, settings: HeatsSettings, progress: Progress = quiet) -> HeatsResult:
    breaks = _pairs(settings.fixed_break, "Fixed breaks")
    typed, key = (
        _pairs(settings.trait, "Traits"),
        (settings.distribution, settings.fixed_break, settings.components, settings.confidence),
    )
    if data not in _LATEST or _LATEST[data][0] != key:
        _LATEST[data] = (key, *_fit(data, settings, breaks, progress))
    _, model, notes = _LATEST[data]
    tests = model.sample.tests
    best = round(float(model.sample.main_temperatures[0]) - ZERO_CELSIUS, 2)
    temperature = best if settings.temperature is None else settings.temperature
    distance = abs(tests.temperature - ZERO_CELSIUS - temperature)
    stress = settings.stress or float(
        f"{np.quantile(tests.stress[distance <= max(distance.min(), NEARBY)], 0.2):.2g}"
    )
    factor = (
        settings.strength
        and settings.strength / isotherm_at(model.all_heats, temperature).normalising_strength
    )
    return HeatsResult(
        settings, model.heat(settings, settings.heat, typed, factor), temperature, stress, notes
    )


def _fit(
    data: Dataset, settings: HeatsSettings, breaks: Mapping[str, Trait], progress: Progress
) -> tuple[TwoStep, tuple[str, ...]]:
    sample = normalise(select(data, Response("rupture")))
    if data.traits is None:
        raise InputError("The two-step method needs a table of heats and their traits (--traits FILE).")
    listed_heats = np.isin(sample.tests.heat, data.traits.heats)
    if not listed_heats.any():
        raise InputError("No tested heat is in the heats table. The names must match, letter case included.")
    if not listed_heats.all():
        absent = listed([quoted(heat) for heat in sorted(set(sample.tests.heat[~listed_heats]))])
        sample = sample.take(listed_heats, f"Left out, as they are not in the heats table: {absent}.")
    fits, notes = fit_heats(
        sample, settings.distribution, _checked_breaks(breaks, sample.heats), part(progress, 0, 0.9)
    )
    if len(fits) < settings.components + 3:
        raise FitError(
            f"With {counted(settings.components, 'component')}, "
            f"step 2 needs {settings.components + 3} heats that step 1 "
            f"can fit; there are {len(fits)}. Add heats, or use “Life and strength”."
            + "".join(f" {note}" for note in notes[:3])
        )
    traits = trait_matrix(data.traits, [fit.heat for fit in fits])
    step2 = fit_step2(traits.values, np.array([fit.parameters for fit in fits]), settings.components)
    progress(0.9, "Fitting all the heats together")
    every = LifeModel(
        (fit_equation(sample, Wilshire(regimes=2), heats="random"),), confidence=settings.confidence
    )
    return TwoStep(sample, tuple(fits), traits, step2, every), (*sample.notes, *notes, *traits.notes)


def _pairs(grid: tuple[tuple[Trait, ...], ...], label: str) -> dict[str, Trait]:
    pairs: dict[str, Trait] = {}
    for row, cells in enumerate(grid, 1):
        if len(cells) != 2 or None in cells:
            raise InputError(f"{label}, row {row}: give a name and a value.")
        if (name := str(cells[0]).strip()) in pairs:
            raise InputError(f"{label}, row {row}: {quoted(name)} is given twice.")
        pairs[name] = cells[1]
    return pairs


def _checked_breaks(breaks: Mapping[str, Trait], heats: tuple[str, ...]) -> dict[str, float]:
    checked = {}
    for heat, value in breaks.items():
        if heat not in heats:
            raise InputError(f"Fixed breaks: heat {quoted(heat)} has no tests.")
        try:
            checked[heat] = float(str(value))
        except ValueError:
            checked[heat] = math.nan
        if not abs(checked[heat]) < 5:
            raise InputError(f"Fixed breaks: {quoted(str(value))} is not a value of ln(−ln r), such as -0.2.")
    return checked


def _hours(value: float | None) -> str:
    return "no answer" if value is None else f"{number(value)} h"
