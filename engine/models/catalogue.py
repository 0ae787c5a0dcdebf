"""Every model, by the name that the command line and saved projects use."""

import dataclasses
from functools import cache
from typing import Any

from engine.models.algebraic import Eyring, MinimumCommitment, Soviet1, Soviet2
from engine.models.equation import Equation
from engine.models.focal import MansonBrown, MansonHaferd, MendelsonRobertsManson
from engine.models.normalised import Generalised, Wilshire, Yang
from engine.models.parametric import LarsonMiller, MansonSuccop, OrrSherbyDorn

_ALL: tuple[type[Equation], ...] = (
    LarsonMiller, OrrSherbyDorn, MansonSuccop, MansonHaferd, MendelsonRobertsManson, MansonBrown,
    MinimumCommitment, Soviet1, Soviet2, Eyring, Wilshire, Yang, Generalised,
)  # fmt: skip

MODELS = {model.name: model for model in _ALL}


@cache
def takes(name: str, option: str) -> bool:
    return any(field.name == option for field in dataclasses.fields(MODELS[name]))


def build(name: str, **options: Any) -> Equation:
    """The named equation, with those of the options that it takes."""
    return MODELS[name](**{key: value for key, value in options.items() if takes(name, key)})
