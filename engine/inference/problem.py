"""Tests waiting for an equation, and an equation fitted to them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.data.units import Floats
from engine.inference.distributions import NORMAL, Distribution
from engine.inference.likelihood import Observed
from engine.inference.solver import Estimate, solve
from engine.models.equation import Conditions, Equation


@dataclass(frozen=True, eq=False)
class Problem:
    at: Conditions
    observed: Observed
    distribution: Distribution = NORMAL
    heats: str = "pooled"

    def solve(self, equation: Equation, near: "Solution | None" = None) -> "Solution":
        """Fit the coefficients, holding the equation's shape as it is."""
        columns, offset = equation.design(self.at), equation.offset(self.at)
        start = near.estimate if near else None
        return Solution(
            self, equation, solve(columns, self.observed, self.distribution, self.heats, offset, start)
        )


@dataclass(frozen=True, eq=False)
class Solution:
    problem: Problem
    equation: Equation
    estimate: Estimate

    @property
    def log_likelihood(self) -> float:
        return self.estimate.log_likelihood

    def with_columns(self, extra: Floats) -> Estimate:
        """Fit again with further columns."""
        problem = self.problem
        columns = np.column_stack([self.equation.design(problem.at), extra])
        offset = self.equation.offset(problem.at)
        return solve(columns, problem.observed, problem.distribution, problem.heats, offset, self.estimate)

    # Near this fit the likelihood is a least-squares problem, which ranks rival shapes cheaply.

    def whiten(self, columns: Floats) -> Floats:
        """Weight the rows, and remove as much of each heat's mean as the heat effects would."""
        estimate = self.estimate
        if estimate.heats != "pooled":
            removed = (1 - np.sqrt(1 - estimate.shrinkage))[:, None] * estimate.heat_means(columns)
            columns = columns - removed[estimate.observed.heat]
        return columns * np.sqrt(estimate.weight)[:, None]

    @cached_property
    def working_response(self) -> Floats:
        estimate = self.estimate
        own = estimate.fitted + estimate.heat_effects[estimate.observed.heat]
        return own + estimate.score / np.maximum(estimate.weight, 1e-8 / estimate.scale**2)

    def projection(self, equation: Equation) -> tuple[Floats, Floats]:
        """An orthonormal basis of the equation's whitened columns, and the working residual from them."""
        at = self.problem.at
        columns = equation.design(at)[:, int(self.estimate.heats == "fixed") :]
        whitened = self.whiten(np.column_stack([columns, self.working_response - equation.offset(at)]))
        basis, response = np.linalg.qr(whitened[:, :-1])[0], whitened[:, -1]
        return basis, response - basis @ (response @ basis)
