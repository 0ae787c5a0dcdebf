"""Units. The engine works in kelvin, MPa, hours and fractions; reports hold °C, MPa, hours and per cent."""

import re
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from engine.text import number

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]

GAS_CONSTANT = 8.314462618
ZERO_CELSIUS = 273.15
ROUNDING = 0.6  # K: a temperature may have been rounded on another scale
KSI = 6.894757293168361

Quantity = Literal["temperature", "stress", "time", "strain", "rate"]
UnitSystem = Literal["si", "us"]


@dataclass(frozen=True)
class Unit:
    quantity: Quantity
    factor: float
    shift: float = 0.0

    def to_engine(self, value: Any) -> Any:
        return (value + self.shift) * self.factor

    def from_engine(self, value: Any) -> Any:
        return value / self.factor - self.shift


UNITS: dict[str, Unit] = {
    "°C": Unit("temperature", 1.0, ZERO_CELSIUS),
    "K": Unit("temperature", 1.0),
    "°F": Unit("temperature", 5 / 9, 459.67),
    "°R": Unit("temperature", 5 / 9),
    "MPa": Unit("stress", 1.0),
    "ksi": Unit("stress", KSI),
    "psi": Unit("stress", KSI / 1000),
    "h": Unit("time", 1.0),
    "s": Unit("time", 1 / 3600),
    "%": Unit("strain", 0.01),
    "fraction": Unit("strain", 1.0),
    "%/h": Unit("rate", 0.01),
    "1/h": Unit("rate", 1.0),
    "1/s": Unit("rate", 3600.0),
}

_CUSTOMARY = {"°C": "°F", "MPa": "ksi"}
_NUMBER = r"-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?"
_MEASURE = re.compile(rf"“[^”]*”|(?:({_NUMBER}) to )?({_NUMBER}) (°C|MPa)\b")


def to_celsius(kelvin: Any) -> Any:
    """Without the rounding error that would turn 600 into 599.9999999999999."""
    return np.round(kelvin - ZERO_CELSIUS, 9)


def shown_unit(unit: str, system: UnitSystem) -> str:
    """The unit in which a report's `unit` is displayed."""
    return _CUSTOMARY.get(unit, unit) if system == "us" else unit


def convert(value: Any, source: str, target: str) -> Any:
    """Convert a number or an array. Any label converts to itself."""
    return value if source == target else UNITS[target].from_engine(UNITS[source].to_engine(value))


def to_shown(value: Any, unit: str, system: UnitSystem) -> Any:
    return convert(value, unit, shown_unit(unit, system))


def with_unit(label: str, unit: str, system: UnitSystem) -> str:
    """The title of a column, an axis or an input: "Stress (ksi)"."""
    return f"{label} ({shown_unit(unit, system)})" if unit else label


def shown_text(text: str, system: UnitSystem) -> str:
    """Restate the engine's prose ("90 MPa", "550 to 600 °C") in the display units."""

    def restate(match: re.Match[str]) -> str:
        if match[3] is None:
            return match[0]
        unit = shown_unit(match[3], system)
        values = [convert(float(v.replace(",", "")), match[3], unit) for v in match.group(1, 2) if v]
        return " to ".join(number(v, 4 if unit == "°F" else 3) for v in values) + f" {unit}"

    return text if system == "si" else _MEASURE.sub(restate, text)
