"""Published equations, written out apart from the engine. The examples and the tests are simulated from them.

Each takes kelvin and MPa, or r = stress / tensile strength, and gives a natural log in hours.
"""

import math
from typing import Any

import numpy as np

R = 8.314462618e-3  # kJ/(mol·K)
LN_HOUR = math.log(3600)
LN10 = math.log(10)

# Tensile and yield strengths of two 316H heats from 600 to 850 °C.
TEMPERATURES_316H = (600, 650, 700, 750, 800, 850)
TENSILE_316H = {"A": (413, 362, 294, 242, 190, 151), "B": (405, 357, 292, 239, 188, 151)}
YIELD_316H = {"A": (120, 123, 109, 110, 92, 85), "B": (114, 128, 116, 108, 101, 92)}

# b0 (seconds), b1, b2, b3, b4, the break in ln(−ln r), and the scatter, for nine heats of 12Cr steel.
HEATS_12CR = (
    (-25.4474, 9.7443, 284.938, -2.6049, -2.2728, -0.220, 0.3164),
    (-29.2104, 8.4526, 304.453, -5.2704, 2.3344, 0.220, 0.3790),
    (-30.2921, 8.2671, 308.714, -1.1760, 1.4576, -0.200, 0.2328),
    (-28.5751, 7.7055, 311.727, -0.7452, -11.794, -0.526, 0.8757),
    (-29.3016, 5.9901, 296.935, 2.1905, -3.0257, -0.140, 0.4861),
    (-33.0998, 6.6944, 331.079, 2.2468, -8.7463, -0.591, 0.5339),
    (-20.5856, 7.6208, 244.690, -2.1534, 0.1626, 0.051, 0.2285),
    (-23.7031, 9.1229, 273.542, -1.6707, 2.1863, -0.325, 0.1449),
    (-28.1523, 6.2439, 289.846, 1.2373, 3.2766, -0.530, 0.1876),
)


def alloy617_rupture(t: Any, stress: Any) -> Any:
    return LN10 * (-20.07 + 37531 / t + (1.20 - 7568 / t) * np.log10(stress))


def alloy617_one_percent(t: Any, stress: Any) -> Any:
    return LN10 * (-11.69 + 27018 / t - 5.77 * np.log10(stress))


def alloy230_rupture(t: Any, stress: Any) -> Any:
    return LN10 * (-26.27 + 44158 / t + (4.72 - 11337 / t) * np.log10(stress))


def steel316h_rupture(t: Any, r: Any) -> Any:
    """k* = 0.7, with a step at r = 0.41."""
    x = np.log(2.041 * (r ** (-1 / 2.041) - 1))
    high, low = -23.971 + 6.413 * x + 305.735 / (R * t), -9.223 + 5.164 * x + 181.735 / (R * t)
    return np.where(r > 0.41, high, low) - LN_HOUR


def crmov_rate(t: Any, r: Any) -> Any:
    """1Cr-1Mo-0.25V: two regimes."""
    lines = (24.4028, -4.3613, -317.5693), (14.0057, -5.9316, -235.5282)
    return _smooth_regimes(t, r, lines, ((0.4656, 17.7071),))


def grade22_rate(t: Any, r: Any) -> Any:
    """2.25Cr-1Mo: three regimes."""
    lines = (6.6615, -5.3897, -196.1688), (15.6319, 0.0325, -238.3443), (44.3426, -3.8478, -410.8314)
    return _smooth_regimes(t, r, lines, ((0.2638, 50.5172), (0.4239, 18.1292)))


def steel12cr_rupture(heat: int, t: Any, r: Any) -> Any:
    b0, b1, b2, b3, b4, corner, _ = HEATS_12CR[heat]
    x = np.log(-np.log(r))
    return b0 + b1 * x + b2 / (R * t) + (x > corner) * (b3 * (x - corner) + b4 / (R * t)) - LN_HOUR


def _smooth_regimes(
    t: Any, r: Any, lines: tuple[tuple[float, ...], ...], breaks: tuple[tuple[float, float], ...]
) -> Any:
    values = [a + b * np.log(-np.log(r)) + c / (R * t) for a, b, c in lines]
    weights = [1 / (1 + np.exp(-sharpness * (r - position))) for position, sharpness in breaks]
    return (
        values[0]
        + sum(w * (above - below) for w, below, above in zip(weights, values, values[1:], strict=False))
        + LN_HOUR
    )
