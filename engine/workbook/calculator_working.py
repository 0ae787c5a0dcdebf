"""A life model as spreadsheet formulas, step by step, so that an auditor can follow it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.data.tensile import REACH, StrengthCurves
from engine.life.fit import LifeFit
from engine.life.model import LifeModel
from engine.life.sample import NEARBY
from engine.life.settings import NEW_HEAT
from engine.models.equation import Conditions
from engine.workbook.calculator_cells import Cells, sum_product
from engine.workbook.calculator_formula import Formula, call, unless_error, when

_LADDER = 24  # steps between the tests and the stress asked about, in the search for a turning point


@dataclass(frozen=True, eq=False)
class Working:
    """Natural logs of the response, and what the warnings need."""

    centre: Formula
    lower: Formula
    upper: Formula
    turned: Formula
    longest: Formula  # as `Sample.duration`, near the temperature
    cap: Formula | None


def heat_names(model: LifeModel) -> list[str]:
    """The calculator's heats: "" for a new one, then all that have tests or tensile strengths."""
    tensile = model.sample.tensile
    return ["", *sorted({*model.sample.heats, *(tensile.heat if tensile else ())} - {""})]


def write_working(
    cells: Cells, model: LifeModel, temperature: Formula, stress: Formula, heat: Formula
) -> Working:
    """The inputs are kelvin, MPa, and the heat's place among `heat_names`, from 1."""
    sample, names = model.sample, heat_names(model)
    labels = [name or NEW_HEAT for name in names]
    strength: Any = np.nan
    if sample.strengths:
        strength = _strength(
            cells, "Strength that divides the stress", sample.strengths, names, temperature, heat
        )
    cap = None
    if curves := sample.cap_curves:
        cap = _strength(cells, "Strength above which creep does not govern", curves, names, temperature, heat)
    longest, middle = _nearby_tests(cells, model, temperature)
    cells.section("Stresses, MPa: the one asked about, then steps from it to the tests")
    shares = [0, 0.001 / _LADDER, *np.arange(1, _LADDER + 1) / _LADDER]
    # The ladder must span some stress even when asked about the tests' very middle.
    end = cells.one(
        "Last step", when(call("ABS", abs, np.log(middle / stress)) < 0.001, stress * 0.99, middle)
    )
    ladder = cells.line("Stress", stress, *(stress * (end / stress) ** share for share in shares[1:]))

    averages, offsets, widths = [], [], []
    for fit, weight in zip(model.fits, model.weights, strict=True):
        cells.section(f"{fit.equation.title}, weight {weight:.4g}")
        medians = [
            fit.equation.location(Conditions(temperature, step, strength), fit.estimate.coefficients)
            + fit.to_median
            for step in ladder
        ]
        averages.append(cells.line("ln median of the average heat", *medians))
        offset, *squares = _uncertainty(
            cells, fit, model, Conditions(temperature, ladder[0], strength), names, heat
        )
        offsets.append(offset)
        widths.append(squares)

    trend = None
    if model.trends:
        cells.section(
            "Heat trends: level, slopes on ln response and on kelvin, their variances and covariance"
        )
        table = cells.block(labels, [model.trends.table[model.lead.rows(name)] for name in names])
        trend = cells.line("This heat", *(table.at(heat, column) for column in range(1, 7)))
    cells.section("Result")
    combined = [model.combine(list(own), offsets, trend, temperature) for own in zip(*averages, strict=True)]
    centres = cells.line("ln median", *(centre for centre, _ in combined))
    doubt = cells.one("Variance for the model's form", combined[0][1])
    if model.back_off:
        below = above = cells.one("Constant back-off", model.z * model.back_off.total)
    else:
        below, above = cells.line(
            "Distance to the lower and upper bound",
            *(np.sqrt(model.mean(list(own)) + model.z**2 * doubt) for own in zip(*widths, strict=True)),
        )
    turned = _turning(cells, model, ladder, centres, strength)
    return Working(centres[0], centres[0] - below, centres[0] + above, turned, longest, cap)


def _strength(
    cells: Cells, title: str, curves: StrengthCurves, names: list[str], temperature: Formula, heat: Formula
) -> Formula:
    cells.section(f"{title}, MPa")
    knots = cells.block(["Temperature, K"], [curves.knots])
    table = cells.block(
        [name or "All heats" for name in names], [curves.values[curves.rows(name)] for name in names]
    )
    missing, count = Formula("NA()", np.nan), len(curves.knots)
    if count == 1:
        return cells.one(
            "Here", when(call("ABS", abs, temperature - knots.at(1, 1)) < 0.6, table.at(heat, 1), missing)
        )
    passed = Formula(
        f"SUMPRODUCT(({knots.whole.text}<{temperature.text})*1)", (curves.knots < temperature.value).sum()
    )
    left = cells.one("Column on the left", call("MIN", min, call("MAX", max, passed, 1), count - 1))
    share = cells.one(
        "Share of the next", (temperature - knots.at(1, left)) / (knots.at(1, left + 1) - knots.at(1, left))
    )
    value = table.at(heat, left) * (1 - share) + table.at(heat, left + 1) * share
    beyond = (
        (temperature < curves.knots[0] - REACH) + (temperature > curves.knots[-1] + REACH) + (value < 1e-9)
    )
    return cells.one("Here", when(beyond, missing, value))


def _nearby_tests(cells: Cells, model: LifeModel, temperature: Formula) -> list[Formula]:
    sample = model.sample
    levels, index = np.unique(sample.tests.temperature.round(1), return_inverse=True)
    cells.section("Tests: kelvin, count, sum of ln stress, ln of the longest")
    groups = [index == row for row in range(len(levels))]
    rows = [
        (level, own.sum(), np.log(sample.tests.stress[own]).sum(), sample.duration[own].max())
        for level, own in zip(levels, groups, strict=True)
    ]
    tests = cells.block(["Tests"] * len(rows), rows)
    distances = cells.block(
        ["Distance, K"] * len(rows),
        [[call("ABS", abs, temperature - tests.at(row + 1, 1))] for row in range(len(rows))],
    )
    reach = cells.one(
        "Nearby means within", call("MAX", max, NEARBY, call("MIN", np.min, distances.whole) + 1) + 1e-9
    )
    flags = [distances.at(row + 1, 1) < reach for row in range(len(rows))]
    near = cells.block(
        ["Nearby, and its longest"] * len(rows),
        [(when(flag, 1, 0), when(flag, tests.at(row + 1, 4), -999)) for row, flag in enumerate(flags)],
    )
    middle = np.exp(
        sum_product(near.column(0), tests.column(2)) / sum_product(near.column(0), tests.column(1))
    )
    return cells.line("Longest nearby, and their middle stress", call("MAX", np.max, near.column(1)), middle)


def _uncertainty(
    cells: Cells, fit: LifeFit, model: LifeModel, at: Conditions, names: list[str], heat: Formula
) -> list[Formula]:
    """The heat's offset, and the squared distances to the lower and upper bound."""
    uncertainty, floors = fit.uncertainty, fit.floors(model.confidence)
    cells.line("By heat", "Offset", "Variance", "Lower floor", "Upper floor", "Column means")
    rows = [
        [
            fit.offsets[row],
            uncertainty.heat_variance[row],
            *floors[:, fit.familiarity(name)],
            *uncertainty.pull[row],
        ]
        for name, row in ((name, fit.rows(name)) for name in names)
    ]
    heats = cells.block([name or NEW_HEAT for name in names], rows)
    columns = cells.block(
        ["Terms, less the heat's means"],
        [[column - heats.at(heat, 5 + i) for i, column in enumerate(fit.columns(at))]],
    )
    factor = cells.block(["Root of the covariance"] * uncertainty.factor.shape[1], uncertainty.factor.T)
    spread = cells.block(
        ["Terms × root"], [[sum_product(columns.whole, factor.row(i)) for i in range(len(factor.values))]]
    )
    variance = cells.one("Variance of the fit", sum_product(spread.whole, spread.whole) + heats.at(heat, 2))
    common = cells.one("Student's t", uncertainty.multiplier(model.confidence)) ** 2 * variance
    return cells.line(
        "Offset; squared distances to the bounds",
        heats.at(heat, 1),
        *(common + heats.at(heat, side) for side in (3, 4)),
    )


def _turning(
    cells: Cells, model: LifeModel, ladder: list[Formula], centres: list[Formula], strength: Any
) -> Formula:
    """Whether life rises with stress on the way to the tests, other than at a change of mechanism."""
    zones = [zone for fit in model.fits for zone in fit.equation.zones]
    steps = []
    for first, second, start, end in zip(ladder, ladder[1:], centres, centres[1:], strict=False):
        wrong = (model.response.sign * (end - start) * (second - first)) > 0
        for low, high in zones:
            ends = [call(name, pick, first, second) / strength for name, pick in (("MIN", min), ("MAX", max))]
            wrong = wrong * (1 - (ends[0] < high) * (ends[1] > low))
        steps.append(unless_error(when(wrong, 1, 0), 0))
    found = cells.block(["Turns back in this step"], [steps])
    return cells.one("Past a turning point", call("MAX", np.max, found.whole))
