"""Every fit that R made of the real 12Cr tests, run through the command line."""

import csv
import json

import pytest

from main import main


def test_every_fit_matches_r(shared, capsys):
    with (shared / "reference" / "fits.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) > 80
    for row in rows:
        files = [str(shared / "data" / row["file"]), "--tensile", str(shared / "data" / "12cr-tensile.csv")]
        assert main(["fit", *files, *row["options"].split(), "--json"]) == 0
        fit = json.loads(capsys.readouterr().out)
        if row["match"] == "at least":
            assert fit["log_likelihood"] >= float(row["log_likelihood"]) - 1e-3, row
            continue
        assert fit["log_likelihood"] == pytest.approx(float(row["log_likelihood"]), abs=1e-3), row
        assert fit["scale"] == pytest.approx(float(row["scale"]), rel=1e-3), row
        assert fit["heat_sd"] == (
            pytest.approx(float(row["heat_sd"]), rel=1e-3) if row["heat_sd"] else None
        ), row
