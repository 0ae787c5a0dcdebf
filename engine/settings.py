"""Settings that declare their own fields. Panels, flags, saved files and audit sheets are built from them."""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, Self

from engine.data.dataset import Dataset
from engine.errors import InputError

# "numbers" is a tuple of floats; "grid" is a tuple of rows, each with a cell for each of `columns`.
Kind = Literal["choice", "number", "integer", "flag", "numbers", "grid"]


@dataclass(frozen=True)
class Choice:
    value: str
    label: str
    needs: str = ""  # why the data cannot support it; "" if they can


@dataclass(frozen=True)
class GridColumn:
    label: str
    unit: str = ""
    text: bool = False  # cells are text; otherwise numbers, or text as typed where it is no number


@dataclass(frozen=True)
class Field:
    kind: Kind
    label: str
    help: str
    unit: str = ""  # values are in °C, MPa, hours and per cent
    minimum: float = -math.inf
    maximum: float = math.inf
    blank: str = ""  # what None or an empty list means ("fitted"); "" if a value is required
    choices: tuple[Choice, ...] = ()  # empty where the data decide them; see `Settings.adapt`
    columns: tuple[GridColumn, ...] = ()
    advanced: bool = False
    name: str = ""

    def lacking(self, needs: Mapping[str, str]) -> "Field":
        """With these choices disabled, each for its reason."""
        choices = tuple(dataclasses.replace(c, needs=needs.get(c.value, "")) for c in self.choices)
        return dataclasses.replace(self, choices=choices)


def setting(default: Any, kind: Kind, label: str, help: str, **details: Any) -> Any:
    """Declare a field of a `Settings` class. `choices` may be a mapping of value to label."""
    if isinstance(details.get("choices"), Mapping):
        details["choices"] = tuple(Choice(*item) for item in details["choices"].items())
    return dataclasses.field(default=default, metadata={"field": Field(kind, label, help, **details)})


def temperature_setting(label: str, help: str, blank: str, several: bool = False, **details: Any) -> Any:
    limits = {"unit": "°C", "minimum": -270, "maximum": 4000, "blank": blank}
    return setting(
        () if several else None, "numbers" if several else "number", label, help, **limits, **details
    )


@dataclass(frozen=True)
class Settings:
    """Subclasses are frozen dataclasses whose fields all come from `setting`."""

    last: ClassVar[tuple[str, ...]] = ()  # fields to show after those of any subclass

    def __post_init__(self) -> None:
        for field in self.declared():
            object.__setattr__(self, field.name, _checked(field, getattr(self, field.name)))

    @classmethod
    def declared(cls) -> list[Field]:
        return [dataclasses.replace(f.metadata["field"], name=f.name) for f in dataclasses.fields(cls)]

    def fields(self, data: Dataset) -> list[Field]:
        """The fields that matter with these values and data, common ones first."""
        adapted = [self.adapt(field, data) for field in self.declared()]
        return sorted(filter(None, adapted), key=lambda field: (field.advanced, field.name in self.last))

    def adapt(self, field: Field, data: Dataset) -> Field | None:
        """Override to hide a field (None), or to fill in or disable its choices."""
        return field

    def changed(self, **values: Any) -> Self:
        """Raises `InputError` if a value is out of range."""
        return dataclasses.replace(self, **values)

    def to_plain(self) -> dict[str, Any]:
        return dataclasses.asdict(self)

    @classmethod
    def from_plain(cls, values: Mapping[str, Any]) -> Self:
        unknown = sorted(set(values) - {field.name for field in cls.declared()})
        if unknown:
            raise InputError(f"Unknown setting: {', '.join(unknown)}.")
        return cls(**values)


def _checked(field: Field, value: Any) -> Any:
    if value is None and field.blank and field.kind in ("number", "integer"):
        return None
    match field.kind:
        case "choice":
            allowed = [choice.value for choice in field.choices]
            if allowed and str(value) not in allowed:
                raise InputError(f"{field.label}: “{value}” is not one of {', '.join(allowed)}.")
            return str(value)
        case "flag":
            return bool(value)
        case "numbers":
            if not len(value) and not field.blank:
                raise InputError(f"{field.label}: give at least one number.")
            return tuple(_in_range(field, item) for item in value)
        case "grid":
            return tuple(tuple(row) for row in value)
        case "integer":
            if not _in_range(field, value).is_integer():
                raise InputError(f"{field.label}: {value} is not a whole number.")
            return int(float(value))
        case "number":
            return _in_range(field, value)


def _in_range(field: Field, value: Any) -> float:
    try:
        result = float(value)
    except (TypeError, ValueError):
        result = math.nan
    if not math.isfinite(result):
        raise InputError(f"{field.label}: “{value}” is not a number.")
    if not field.minimum <= result <= field.maximum:
        side, limit = ("least", field.minimum) if result < field.minimum else ("most", field.maximum)
        unit = f" {field.unit}".rstrip()
        raise InputError(f"{field.label} must be at {side} {limit:g}{unit}, not {result:g}{unit}.")
    return result
