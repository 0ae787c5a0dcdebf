"""How far each heat lies from the average one."""

import numpy as np

from engine.life.constants import quoted_constants
from engine.life.model import LifeModel
from engine.life.settings import NEW_HEAT
from engine.models.equation import LN10
from engine.models.parametric import LarsonMiller
from engine.report.figure import Axis, Figure, Guide, Series
from engine.report.report import Report
from engine.report.table import Column, Table, Value
from engine.text import number, quoted


def heat_section(model: LifeModel) -> Report:
    lead, sample = model.lead, model.sample
    if lead.estimate.heats == "pooled":
        return Report("", ())
    offsets = model.mean([fit.estimate.heat_effects for fit in model.fits])
    reaches = []
    for fit in model.fits:
        uncertainty = fit.uncertainty
        variance = uncertainty.fit_variance(
            np.zeros(len(uncertainty.factor)), np.arange(1, len(sample.heats) + 1)
        )
        if fit.estimate.heats == "fixed":
            # A heat's constant is part of the average that it is measured from.
            shares = np.bincount(sample.observed.heat) / len(sample)
            variance = variance - 2 * shares * uncertainty.heat_variance[1:]
        reaches.append(uncertainty.multiplier(0.975) * np.sqrt(np.maximum(variance, 0)))
    factors, low, high = (np.exp(offsets + side * model.mean(reaches)) for side in (0, -1, 1))

    what = "Rate" if model.response.is_rate else "Life"
    columns = [
        Column("Heat", verbatim=True),
        Column("Tests"),
        Column("Finished"),
        Column("Offset in log10", digits=3),
    ]
    columns += [Column(title, digits=3) for title in (f"{what} factor", "95 % from", "95 % to")]
    cells: list[list[Value]] = [list(sample.heats), np.bincount(sample.observed.heat).tolist()]
    cells += [
        sample.observed.broken_by_heat.astype(int).tolist(),
        *(v.tolist() for v in (offsets / LN10, factors, low, high)),
    ]
    if len(model.fits) == 1 and isinstance(lead.equation, LarsonMiller):
        columns.append(Column("C of the heat"))
        cells.append((quoted_constants(lead)[0].value - model.response.sign * offsets / LN10).tolist())
    note = "Against the average heat" + (
        ", beyond what its tensile strength explains." if model.normalised else "."
    )
    table = Table("heats", "Heat constants", tuple(columns), tuple(zip(*cells, strict=True)), note)

    order = np.argsort(offsets, kind="stable")
    points = Series(
        "", "points", np.arange(len(order), dtype=float), factors[order], 0, low=low[order], high=high[order],
        labels=tuple(f"Heat {quoted(sample.heats[row])}: × {number(factors[row])}" for row in order),
    )  # fmt: skip
    figure = Figure(
        "heat-offsets",
        "Heat offsets",
        Axis("Heat", categories=tuple(sample.heats[row] for row in order)),
        Axis(f"{what} relative to the average heat", log=True),
        (points,),
        (Guide("y", 1),),
        "Bars are 95 % intervals.",
    )
    warnings = []
    if lead.estimate.heats == "random" and not any(fit.estimate.heat_sd for fit in model.fits):
        warnings.append(
            "The heats differ no more than repeat tests do, so their fitted SD is zero. "
            "The bound for a new heat still allows for a difference that these few could hide."
        )
    return Report("", (), tuple(warnings), (table, *_trend_tables(model)), (figure,))


def _trend_tables(model: LifeModel) -> tuple[Table, ...]:
    if not model.trends:
        return ()
    titles = ("Level", "Slope on y", "Slope on T")
    columns = (Column("Heat", verbatim=True), *(Column(title) for title in titles))
    rows = zip((NEW_HEAT, *model.sample.heats), *model.trends.table[:, :3].T.tolist(), strict=True)
    note = (
        "Predictions use these in place of the heat constants. With y the average heat's natural log, a heat "
        "adds level + slope on y · (y − {:.4f}) + slope on T · (T − {:.2f} K)."
    ).format(*model.trends.origin)
    return (Table("heat-trends", "Heat trends", columns, tuple(rows), note),)
