"""What is known of each heat: chemistry, hardness, heat treatment and the like."""

from collections.abc import Mapping
from dataclasses import dataclass

Trait = float | str | None


@dataclass(frozen=True, eq=False)
class HeatTraits:
    """Each trait has one value per heat: all numbers or all text, with None for unknown."""

    heats: tuple[str, ...]
    traits: Mapping[str, tuple[Trait, ...]]

    def __len__(self) -> int:
        return len(self.heats)
