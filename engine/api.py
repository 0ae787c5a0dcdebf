"""The public Python API. Values are in °C, MPa, hours and per cent."""

from pathlib import Path
from typing import Any

from engine.analyses import ANALYSES
from engine.data.dataset import Dataset
from engine.data.units import UnitSystem
from engine.errors import CreeplifeError, InputError
from engine.importing import load_dataset

__all__ = ["CreeplifeError", "analyse", "fit", "load", "write_report"]


def load(*paths: str | Path, tensile: str | Path | None = None, traits: str | Path | None = None) -> Dataset:
    """Read tests, tensile strengths, heats or curves from spreadsheets and text files."""
    return load_dataset(*paths, tensile=tensile, traits=traits)


def fit(data: Dataset, **settings: Any) -> Any:
    """Fit a life model; by default, the recommended one. The settings are the flags of `creeplife fit`."""
    return analyse("life", data, **settings)


def analyse(analysis: str, data: Dataset, **settings: Any) -> Any:
    """Run life, blind, design, remaining, monkman-grant, heats or curves."""
    if analysis not in ANALYSES:
        raise InputError(f"Unknown analysis “{analysis}”. Use one of {', '.join(ANALYSES)}.")
    kind = ANALYSES[analysis]
    return kind.run(data, kind.settings_type.from_plain(settings))


def write_report(path: str | Path, data: Dataset, *results: Any, units: UnitSystem = "si") -> None:
    """Write the Excel workbook for results that came from `data`."""
    from engine.workbook import Entry, write_workbook

    titles = {kind.settings_type: kind.title for kind in ANALYSES.values()}
    write_workbook(path, data, [Entry(titles[type(r.settings)], r.settings, r) for r in results], units)
