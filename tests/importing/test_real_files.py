"""Files as their authors saved them."""

import pytest

from engine.importing import load_dataset, read_file


@pytest.mark.parametrize(
    ("name", "contents"),
    [
        ("12cr-tests.csv", "234 tests"),
        ("12cr-heats.csv", "9 heats"),
        ("grade91-tests.csv", "373 tests"),
        ("alloy617-curves.csv", "37 curves"),
        ("as-found/data_T23.csv", "34 tests"),
        ("as-found/data_T23.txt", "34 tests"),
        ("as-found/tensile_T23.csv", "11 tensile tests"),
        ("as-found/in718_creep_rupture_NASA_A5_raw.csv", "28 tests"),
        ("as-found/in718_creep_steady_state_Hayes1991_TableIII_raw.csv", "23 tests"),
        ("as-found/Gr22-creeprate.csv", "31 tests"),
    ],
)
def test_everything_is_read_without_a_question(shared, name, contents):
    imported = read_file(shared / "data" / name).settled()
    assert (imported.contents, imported.skipped) == (contents, ())


def test_customary_and_si_copies_agree(shared):
    customary = load_dataset(shared / "data/as-found/TD-DA-13-12-20-316H-rupture-Customary.csv").tests
    si = load_dataset(shared / "data/316h-tests.csv").tests
    assert customary.temperature == pytest.approx(si.temperature, abs=0.5)
    assert customary.stress == pytest.approx(si.stress, rel=1e-3)


def test_logger_files(shared):
    paths = (shared / "data/as-found" / name for name in ("KN7180-01.LIS", "Vh5205_C-78-Creep.LIS"))
    unbroken, broken = load_dataset(*paths).curves
    assert (unbroken.temperature, unbroken.stress, unbroken.broken) == (873.15, 160, False)
    assert (broken.temperature, broken.stress, broken.rupture_time) == (1253.15, 230, 78.7)
