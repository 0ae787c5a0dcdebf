"""A life model as spreadsheet formulas, step by step, so that an auditor can follow it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.life.fit import LifeFit
from engine.life.model import LifeModel
from engine.models.equation import Conditions
from engine.workbook import style
from engine.workbook.calculator.cells import Block, Cells
from engine.workbook.calculator.formula import Formula, sum_product
from engine.workbook.calculator.question import Question

_TRENDS = ("Level", "Slope on ln response", "Slope on kelvin", "Variance 1", "Variance 2", "Covariance")


@dataclass(frozen=True, eq=False)
class _Member:
    """One fit's cells."""

    fit: LifeFit
    coefficients: list[Formula]
    to_median: Formula
    average: Formula
    offset: Formula
    squared_widths: list[Formula]


@dataclass(frozen=True, eq=False)
class Working:
    """`band` is the natural log of the median, the lower bound and the upper bound."""

    model: LifeModel
    question: Question
    members: list[_Member]
    trend: list[Formula] | None
    band: list[Formula]

    def add_centre(self, cells: Cells, stress: Formula) -> Formula:
        """Add to the last line each fit's ln median at another stress, and then the model's."""
        at, averages = Conditions(self.question.temperature, stress, self.question.strength), []
        for own in self.members:
            terms = zip(own.coefficients, own.fit.equation.columns(at), strict=True)
            start = own.to_median + own.fit.equation.offset(at)
            averages.append(cells.add(sum((coefficient * term for coefficient, term in terms), start)))
        offsets = [own.offset for own in self.members]
        return cells.add(self.model.combine(averages, offsets, self.trend, at.temperature)[0])


def write_working(cells: Cells, model: LifeModel, question: Question) -> Working:
    members = []
    for number, (fit, weight) in enumerate(zip(model.fits, model.weights, strict=True), 1):
        blended = f", weight {weight:.4g}" * (len(model.fits) > 1)
        cells.section(f"Model {number}: {fit.equation.title}{blended}")
        members.append(_write_member(cells, fit, model.confidence, question))

    trend = None
    if model.trends:
        cells.section("Heat trends, which replace the heats' offsets")
        cells.headings("Heat", _TRENDS)
        table = cells.block(question.labels, [model.trends.table[model.lead.rows(h)] for h in question.heats])
        trend = cells.line("This heat", *_row_of(table, question.heat))

    cells.section("Result")
    averages, offsets = [own.average for own in members], [own.offset for own in members]
    median, doubt = model.combine(averages, offsets, trend, question.temperature)
    centre = cells.one("ln median", median)
    if model.back_off:
        below = above = cells.one("Constant back-off", model.z * model.back_off.total)
    else:
        added = cells.one("Normal quantile", model.z) ** 2 * cells.one("Variance for the model's form", doubt)
        sides = zip(*(own.squared_widths for own in members), strict=True)
        below, above = cells.line(
            "Distances to the bounds", *(np.sqrt(model.mean(list(side)) + added) for side in sides)
        )
    bounds = cells.line("ln lower and upper bound", centre - below, centre + above)
    return Working(model, question, members, trend, [centre, *bounds])


def _write_member(cells: Cells, fit: LifeFit, confidence: float, question: Question) -> _Member:
    at = Conditions(question.temperature, question.stress, question.strength)
    cells.row += 1
    about = "These coefficients are for natural logs and these terms, and so differ from the quoted ones."
    style.put_note(cells.sheet, cells.row, 8, 120, f"{fit.equation.formula}.\n{about}")
    columns, count = fit.columns(at), len(fit.estimate.coefficients)
    shapes = [f"Slope by {fit.equation.shapes()[index].label}" for index in fit.uncertainty.shapes]
    cells.headings("", [*(f"Term {index + 1}" for index in range(count)), *shapes])
    terms = cells.line("At these conditions", *columns)
    linear = cells.gather([terms[:count]])
    coefficients = cells.line("Coefficient", *fit.estimate.coefficients)
    total = sum_product(linear.whole, cells.gather([coefficients]).whole) + fit.equation.offset(at)
    to_median = cells.one("From the location to the median", fit.to_median)
    average = cells.one("ln median of the average heat", total + to_median)
    offset, *widths = _write_uncertainty(cells, fit, confidence, terms, question)
    return _Member(fit, coefficients, to_median, average, offset, widths)


def _write_uncertainty(
    cells: Cells, fit: LifeFit, confidence: float, terms: list[Formula], question: Question
) -> list[Formula]:
    """The heat's offset, and the squared distances to the lower and upper bound."""
    uncertainty, floors = fit.uncertainty, fit.floors(confidence)
    rows = [fit.rows(name) for name in question.heats]
    cells.headings("Heat", ("Offset", "Its variance", "Squared scatter below", "Squared scatter above"))
    heats = cells.block(
        question.labels,
        (
            [fit.offsets[row], uncertainty.heat_variance[row], *floors[:, fit.familiarity(name)]]
            for name, row in zip(question.heats, rows, strict=True)
        ),
    )
    offset, own_variance, *scatter = cells.line("This heat", *_row_of(heats, question.heat))

    cells.headings("Error of the fit", [f"Term {index + 1}" for index in range(len(terms))])
    centred: list[Any] = terms
    if uncertainty.pull.any():
        means = cells.block([f"{label}: shrunken means" for label in question.labels], uncertainty.pull[rows])
        centred = [term - mean for term, mean in zip(terms, _row_of(means, question.heat), strict=True)]
    columns = cells.block(["Terms, less this heat's means"], [centred])
    count = uncertainty.factor.shape[1]
    factor = cells.block([f"Root of the covariance, {row + 1}" for row in range(count)], uncertainty.factor.T)
    spread = cells.block(
        ["Terms × root"], [[sum_product(columns.whole, factor.row(i)) for i in range(count)]]
    )
    variance = cells.one("Variance of the fit", sum_product(spread.whole, spread.whole) + own_variance)
    common = cells.one("Student's t", uncertainty.multiplier(confidence)) ** 2 * variance
    return [offset, *cells.line("Squared distances to the bounds", *(common + side for side in scatter))]


def _row_of(table: Block, row: Formula) -> list[Formula]:
    return [table.at(row, column + 1) for column in range(table.values.shape[1])]
