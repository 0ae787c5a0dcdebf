"""The master curve: every temperature's tests on one line."""

import numpy as np

from engine.data.units import Floats
from engine.life.figures import STRESS_AXIS
from engine.life.isotherm import MEDIAN, Isotherm
from engine.life.model import LifeModel
from engine.life.points import Points
from engine.models.equation import MasterCurve
from engine.report.figure import Axis, Figure, Series
from engine.text import celsius

_NAMES = "master", "Master curve"


def master_figure(model: LifeModel, by_heat: bool) -> Figure:
    """By the model's own parameter where it has one; otherwise with every test shifted to one temperature."""
    points, reference = (
        Points(model.sample, by_heat),
        Isotherm(model, float(model.sample.main_temperatures[0])),
    )
    master = model.lead.equation.master_curve(model.lead.estimate.coefficients)
    if master and len(model.fits) == 1:
        return _by_parameter(master, reference, points)
    return _shifted(reference, points)


def _by_parameter(master: MasterCurve, reference: Isotherm, points: Points) -> Figure:
    tests, actual = points.sample.tests, np.log(points.sample.measured.value)
    stresses, x = _spanning(tests.stress), master.parameter(tests.temperature, actual)
    line = master.parameter(np.full(len(stresses), reference.temperature), reference.band(stresses)[MEDIAN])
    way = int(np.sign(np.mean(master.parameter(tests.temperature, actual + 1) - x)))
    series = *points.series(x, tests.stress, "x", way), Series("Median", "line", line, stresses)
    return Figure(*_NAMES, Axis(master.label), STRESS_AXIS, series)


def _shifted(reference: Isotherm, points: Points) -> Figure:
    model, sample, temperature = reference.model, points.sample, reference.temperature
    tests, response = sample.tests, sample.response
    y_axis, y, moved, strength = STRESS_AXIS, tests.stress, tests.stress, 1.0
    if model.normalised:
        # Held at its stress, a cold test could land above the tensile strength of the hotter metal.
        y_axis, y, strength = (
            Axis("Stress / tensile strength"),
            sample.at.ratio,
            reference.normalising_strength,
        )
        moved = y * sample.conditions(temperature, 1.0, tests.heat).strength
    own = model.centre(tests.temperature, tests.stress, tests.heat)
    logs = np.log(sample.measured.value) + model.centre(temperature, moved, tests.heat) - own
    levels = _spanning(y)
    x, line = (
        np.exp(np.clip(values, -200, 200)) * response.shown
        for values in (logs, reference.band(levels * strength)[MEDIAN])
    )
    x_axis = Axis(f"{response.label}, shifted to {celsius(temperature)}", response.unit, log=True)
    return Figure(
        *_NAMES, x_axis, y_axis, (*points.series(x, y, "x"), Series("Median", "line", line, levels))
    )


def _spanning(values: Floats) -> Floats:
    return np.geomspace(0.85 * values.min(), 1.02 * values.max(), 120)
