"""The tables and plots of the two-step method."""

import numpy as np
from scipy import special

from engine.heats.model import Heat, TwoStep
from engine.heats.step1 import FORMULA, PARAMETERS, location
from engine.life.figures import STRESS_AXIS, curve_stresses, reach, response_axis
from engine.life.isotherm import Isotherm
from engine.life.points import Points
from engine.life.tables import DESIGN_LIVES
from engine.report.figure import Axis, Figure, Guide, Series
from engine.report.table import Column, Table
from engine.text import celsius, percent, quoted

_UNITS = {"b2": "kJ/mol", "b4": "kJ/mol"}


def tables(heat: Heat, temperature_c: float) -> tuple[Table, ...]:
    model = heat.model
    step2, names = model.step2, model.traits.names
    parameters = tuple(Column(name, _UNITS.get(name, "")) for name in PARAMETERS)
    strengths = [(hours, heat.strength(temperature_c, hours)) for hours in DESIGN_LIVES]
    safe = Table(
        "heat-strength",
        "Strength of the heat",
        (Column("Life", "h", 6), Column("Median", "MPa", 3), Column("Safe", "MPa", 3), Column("Warnings")),
        tuple(
            (hours, s.median, s.lower, " ".join(w for w in s.warnings if w not in heat.warnings))
            for hours, s in strengths
        ),
        f"At {celsius(temperature_c + 273.15)}. "
        f"{percent(heat.confidence)} of tests should outlast the safe value.",
    )
    skill = Table(
        "skill",
        "Skill of the traits",
        (Column("Parameter"), Column("R²", digits=2), Column("Left-out Q²", digits=2)),
        tuple(zip(PARAMETERS, step2.r_squared.tolist(), step2.q_squared.tolist(), strict=True)),
        "Many traits and few heats give a high R² by chance. Q² is measured on heats left out: "
        "0 is no skill.",
    )
    rows = [
        (f.heat, f.tests, *f.parameters.tolist(), f.skew**-2 if f.skew else "∞", f.log_likelihood)
        for f in model.fits
    ]
    step1 = Table(
        "step1",
        "Step 1: each heat",
        (
            Column("Heat", verbatim=True),
            Column("Tests"),
            *parameters,
            Column("λ", digits=3),
            Column("Log-likelihood"),
        ),
        (*rows, ("From the traits", None, *heat.parameters.tolist(), None, None)),
        f"{FORMULA}; t is in hours.",
    )
    terms = ["Intercept", *(f"Component {index}" for index in range(1, step2.separate.shape[1]))]
    regression = Table(
        "step2",
        "Step 2: regressions",
        (
            Column("Parameter"),
            Column("Term"),
            Column("Least squares", digits=5),
            Column("SUR", digits=5),
            Column("Standard error", digits=3),
        ),
        tuple(
            (
                name,
                term,
                step2.separate[p, c],
                step2.coefficients[p, c] if step2.joint else None,
                step2.standard_errors[p, c],
            )
            for p, name in enumerate(PARAMETERS)
            for c, term in enumerate(terms)
        ),
        "SUR is one step of generalised least squares on the seven equations together.",
    )
    first = np.array([own.loadings[0] for own in step2.components])
    by_trait = (
        Table(
            key,
            title,
            (Column("Trait", verbatim=True), *map(Column, PARAMETERS)),
            tuple(zip(names, *values.tolist(), strict=True)),
            note,
        )
        for key, title, values, note in (
            (
                "loadings",
                "Loadings",
                first,
                "Each parameter's slope on each trait alone: the first component's loadings.",
            ),
            (
                "t-values",
                "t-values of the traits",
                step2.t_values,
                "Of each parameter's slope on each trait alone.",
            ),
        )
    )
    return (safe, skill, step1, regression, *by_trait)


def band_figure(heat: Heat, temperature_c: float) -> Figure:
    model, own = heat.model, heat.isotherm(temperature_c)
    sample, every = model.sample, Isotherm(model.all_heats, own.temperature)
    stresses, series = curve_stresses(every, reach(sample, 1e5)), []
    for name, colour, band in (
        ("All heats", 1, every.band(stresses)),
        ("This heat", 0, heat.band(own, stresses)),
    ):
        median, low, high = np.exp(np.clip(band, -5, 20))
        series += [
            Series(name, "band", median, stresses, colour, low=low, high=high, spread_axis="x"),
            Series(name, "line", median, stresses, colour),
        ]
    for fit in (fit for fit in model.fits if fit.heat == heat.name):
        lives = location(fit.parameters, own.temperature, stresses / heat.tensile_strength(own))
        series.append(
            Series(
                "Its own fit", "line", np.exp(np.clip(lives, -5, 20)), stresses, stroke="dashed", thin=True
            )
        )
    near, mine = abs(sample.tests.temperature - own.temperature) <= 3, sample.tests.heat == heat.name
    points = Points(sample)
    series.append(points.subset("Other heats' tests", near & ~mine, muted=True))
    series += [points.subset("Its tests", near & mine, colour=0)] * bool((near & mine).any())
    note = (
        f"At {celsius(own.temperature)}. Each band runs from the {percent(1 - heat.confidence)} to the "
        f"{percent(heat.confidence)} percentile."
    )
    limits = float(np.exp(sample.duration.min() - 1)), 3e6
    axis = response_axis(sample.response)
    return Figure(
        "heat-band",
        "This heat against all heats",
        Axis(axis.label, axis.unit, True, limits=limits),
        STRESS_AXIS,
        tuple(series),
        note=note,
    )


def trait_figures(model: TwoStep) -> tuple[Figure, ...]:
    names, step2 = model.traits.names, model.step2
    places, critical = np.arange(len(names), dtype=float), float(special.stdtrit(len(model.fits) - 2, 0.975))
    t_values = tuple(
        Series(
            name,
            "points",
            places + (index - 3) / 12,
            np.where(np.isfinite(values), values, np.nan),
            index,
            labels=tuple(
                f"{name} on {quoted(trait)}: t = {value:.2f}"
                for trait, value in zip(names, values, strict=True)
            ),
        )
        for index, (name, values) in enumerate(zip(PARAMETERS, step2.t_values, strict=True))
    )
    guides = (Guide("y", 0), Guide("y", critical, "5 %"), Guide("y", -critical, "5 %"))
    note = "One point in twenty lies beyond the lines by chance."
    order = np.arange(len(PARAMETERS), dtype=float)
    skill = (
        Series("R²", "points", order, step2.r_squared, 0),
        Series("Left-out Q²", "points", order, step2.q_squared, 1),
    )
    return (
        Figure(
            "t-values",
            "t-values of the traits",
            Axis("Trait", categories=names),
            Axis("t-value"),
            t_values,
            guides,
            note,
        ),
        Figure(
            "skill",
            "Skill of the traits",
            Axis("Parameter", categories=PARAMETERS),
            Axis("Share explained"),
            skill,
            (Guide("y", 0, "No skill"),),
        ),
    )
