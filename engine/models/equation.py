"""What every model provides. An equation knows nothing of censoring, heats or bounds."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np

from engine.data.units import Floats, Mask

LN10 = math.log(10)


@dataclass(frozen=True, eq=False)
class Conditions:
    """Arrays that broadcast together. The workbook passes spreadsheet formulas in their place."""

    temperature: Any  # K
    stress: Any  # MPa
    strength: Any = math.nan  # tensile strength, MPa

    @property
    def ratio(self) -> Any:
        return self.stress / self.strength

    @property
    def shape(self) -> tuple[int, ...]:
        return np.broadcast(self.temperature, self.stress, self.strength).shape


@dataclass(frozen=True)
class Shape:
    """A parameter that enters the columns themselves, and so is searched around the linear fit."""

    label: str
    value: float
    low: float
    high: float
    bracket: bool = False  # the limits only guide the search: reaching one means nothing
    regular: bool = True  # life is continuous in it, so it can have a standard error


@dataclass(frozen=True)
class Constant:
    """A coefficient as engineers quote it."""

    name: str
    value: float
    unit: str = ""
    testable: bool = True  # whether zero is a hypothesis worth a p-value


@dataclass(frozen=True)
class MasterCurve:
    label: str
    parameter: Callable[[Floats, Floats], Floats]  # of kelvin and the natural log of the response


@dataclass(frozen=True, kw_only=True)
class Equation(ABC):
    """μ = offset + columns · coefficients, where μ is the natural log of hours, or of a rate per hour."""

    name: ClassVar[str]
    family: ClassVar[str]
    normalised: ClassVar[bool] = False

    sign: int = 1  # −1 for a rate, so that C and Q keep their usual signs

    @property
    def title(self) -> str:
        return self.family

    @property
    def has_constant(self) -> bool:
        """Whether the first column is 1."""
        return True

    @property
    def temperatures_needed(self) -> int:
        return 2

    @abstractmethod
    def columns(self, at: Conditions) -> list[Any]:
        """Use only arithmetic, comparisons and numpy's ufuncs, so that Excel gets the same formula."""

    def offset(self, at: Conditions) -> Any:
        return 0.0

    @abstractmethod
    def constants(self, coefficients: Floats) -> list[Constant]: ...

    @property
    @abstractmethod
    def formula(self) -> str:
        """The equation in terms of `constants`."""

    def master_curve(self, coefficients: Floats) -> MasterCurve | None:
        return None

    def starts(self, at: Conditions) -> list[Self]:
        """Versions that suit these tests and spread over the range of the shape parameters."""
        return [self]

    def shapes(self) -> list[Shape]:
        return []

    def reshaped(self, values: Sequence[float]) -> Self:
        return self

    @property
    def n_searched(self) -> int:
        """Parameters fitted beyond the coefficients."""
        return len(self.shapes())

    @property
    def zones(self) -> list[tuple[float, float]]:
        """The ranges of stress / tensile strength in which the mechanism changes."""
        return []

    def changing(self, low: Conditions, high: Conditions) -> Mask:
        """Where the mechanism changes between a lower and a higher stress."""
        changing = np.zeros(low.shape, dtype=bool)
        for start, end in self.zones:
            changing |= (low.ratio < end) & (high.ratio >= start)
        return changing

    def design(self, at: Conditions) -> Floats:
        columns = self.columns(at)
        matrix = np.empty((len(columns), *at.shape))
        for index, column in enumerate(columns):
            matrix[index] = column
        return matrix.transpose(*range(1, matrix.ndim), 0)

    def location(self, at: Conditions, coefficients: Floats) -> Any:
        terms = zip(self.columns(at), coefficients, strict=True)
        return sum((column * float(value) for column, value in terms), self.offset(at))

    def shape_columns(self, at: Conditions, coefficients: Floats, which: Sequence[int]) -> list[Any]:
        """The derivative of μ by each of the chosen shape parameters."""
        values, step = np.array([shape.value for shape in self.shapes()]), 1e-6
        columns = []
        for index in which:
            nudge = step * (np.arange(len(values)) == index)
            up, down = (self.reshaped(list(values + side * nudge)) for side in (1, -1))
            columns.append((up.location(at, coefficients) - down.location(at, coefficients)) / (2 * step))
        return columns

    @property
    def _left(self) -> str:
        return "log t" if self.sign > 0 else "−log rate"

    def _decimal(self, natural: Any) -> Any:
        """From the natural log of the response to `_left`."""
        return self.sign * natural / LN10
