"""Answer the rows of a --predict file."""

from dataclasses import dataclass, replace
from typing import Any

from engine.errors import InputError
from engine.importing import Condition
from engine.life.prediction import Prediction
from engine.report.table import Column, Table


@dataclass(frozen=True)
class Answered:
    condition: Condition
    prediction: Prediction
    unit: str

    def to_json(self) -> dict[str, Any]:
        return self.prediction.to_json() | {"unit": self.unit}


def predict(result: Any, conditions: list[Condition], path: str) -> list[Answered]:
    answers, ask = [], _curve if hasattr(result, "predict_strain") else _life
    for condition in conditions:
        try:
            answers.append(Answered(condition, *ask(result, condition)))
        except InputError as error:
            raise InputError(f"{path}, {condition.where}: {error}") from error
    return answers


def _life(result: Any, at: Condition) -> tuple[Prediction, str]:
    response, heat = result.response, at.heat or None
    target = at.rate_pct_h if response.is_rate else at.time_h
    what = "creep rate" if response.is_rate else "time"
    if at.stress_mpa is not None:
        prediction, unit = result.life(at.temperature_c, at.stress_mpa, heat), response.unit
    elif target is not None:
        prediction, unit = result.strength(at.temperature_c, target, heat), "MPa"
    else:
        raise InputError(f"Give a stress, or a {what} to find the stress for.")
    if at.strain_pct not in (None, response.strain_pct):
        ignored = f"The strain is not used: the response is {response.label.lower()}. See --response."
        prediction = replace(prediction, warnings=(ignored, *prediction.warnings))
    return prediction, unit


def _curve(result: Any, at: Condition) -> tuple[Prediction, str]:
    if at.stress_mpa is None:
        raise InputError("Give a stress.")
    if at.strain_pct is None and at.time_h is not None:
        return result.predict_strain(at.temperature_c, at.stress_mpa, at.time_h), "%"
    return result.predict(at.temperature_c, at.stress_mpa, at.strain_pct), "h"


def prediction_table(answers: list[Answered]) -> Table:
    """Each kind of answer has its own columns, so that they can be shown in other units."""
    units = list(dict.fromkeys(answer.unit for answer in answers))
    given = {
        "heat": Column("Heat", verbatim=True), "temperature_c": Column("Temperature", "°C"),
        "stress_mpa": Column("Stress", "MPa"), "time_h": Column("Time", "h", 6),
        "strain_pct": Column("Strain", "%"), "rate_pct_h": Column("Rate", "%/h"),
    }  # fmt: skip
    names = [
        name for name in given if any(getattr(answer.condition, name) not in (None, "") for answer in answers)
    ]
    found = [(kind, unit) for unit in units for kind in ("median", "lower", "upper")]
    rows = tuple(
        (
            *(getattr(answer.condition, name) for name in names),
            *(getattr(answer.prediction, kind) if unit == answer.unit else None for kind, unit in found),
            " ".join(answer.prediction.warnings),
        )
        for answer in answers
    )
    columns = (*(given[name] for name in names), *(Column(kind.capitalize(), unit) for kind, unit in found))
    return Table("predictions", "Predictions", (*columns, Column("Warnings")), rows)
