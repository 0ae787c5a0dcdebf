"""The blind test on six steels, beside pycreep where it is installed.

python -m tests.validation.blind [--cutoff HOURS] [--drop] [--no-tensile]
"""

import argparse
from importlib.util import find_spec

import numpy as np

import engine
from tests.real_data import SHARED

SETS = ("12cr", "316h", "347h", "9cr1mo", "grade22", "grade91")


def load_set(shared, name, with_tensile=True):
    tensile = shared / "data" / f"{name}-tensile.csv"
    return engine.load(
        shared / "data" / f"{name}-tests.csv", tensile=tensile if with_tensile and tensile.exists() else None
    )


def blind_scores(data, **settings):
    return engine.analyse("blind", data, **settings).to_json()


def pycreep_error(data, cutoff):
    """Lot-centred quadratic Larson-Miller with each heat's own C. It cannot use runouts."""
    import pandas as pd
    from pycreep import ttp

    tests, hours = data.tests, data.tests.responses["rupture"].low
    short = hours <= cutoff
    columns = {
        "Life (h)": hours,
        "Temp (C)": tests.temperature - 273.15,
        "Stress (MPa)": tests.stress,
        "Heat/Lot ID": tests.heat,
    }
    fit = ttp.LotCenteredAnalysis(
        ttp.LarsonMillerParameter(), 2, pd.DataFrame(columns)[short].reset_index()
    ).analyze()
    constants = np.array([fit.C_heat.get(heat, fit.C_avg) for heat in tests.heat])
    predicted = np.log(10) * (np.polyval(fit.polyavg, np.log10(tests.stress)) / tests.temperature - constants)
    return np.sqrt(np.mean((predicted - np.log(hours))[~short] ** 2))


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--cutoff", type=float, default=5000)
    parser.add_argument("--drop", action="store_true", help="hide the longer tests altogether")
    parser.add_argument("--no-tensile", action="store_true")
    args = parser.parse_args()
    print(
        "| Steel | Long tests | Error in ln t | pycreep | Outlive the bound | ln(median / lower) |\n"
        + "|---" * 6
        + "|"
    )
    rows = []
    for name in SETS:
        data = load_set(SHARED, name, not args.no_tensile)
        scores = blind_scores(data, cutoff=args.cutoff, longer="drop" if args.drop else "stop")
        peer = pycreep_error(data, args.cutoff) if find_spec("pycreep") else np.nan
        rows.append((scores["n"], scores["rmse"], peer, 100 * scores["coverage"], scores["margin"]))
        print_row(name, *rows[-1])
    counts, ours, theirs, covered, margins = np.array(rows).T
    means = np.exp(np.log([ours, theirs]).mean(axis=1))
    print_row("All", counts.sum(), *means, *np.average([covered, margins], axis=1, weights=counts))


def print_row(*values):
    print("| {} | {:,.0f} | {:.2f} | {:.2f} | {:.1f} % | {:.2f} |".format(*values).replace("nan", "-"))


if __name__ == "__main__":
    main()
