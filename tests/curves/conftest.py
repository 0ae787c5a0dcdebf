from functools import cache
from pathlib import Path

import pytest

from engine.curves.analysis import analyse_curves
from engine.curves.settings import CurveSettings
from engine.importing import load_dataset
from resources.examples import simulate_curves


@pytest.fixture(scope="session")
def waspaloy():
    """The bundled example, whose true lives and strains are known."""
    return load_dataset(Path(simulate_curves.__file__).with_name("waspaloy-curves.xlsx"))


@pytest.fixture(scope="session")
def fitted(waspaloy):
    return cache(lambda **options: analyse_curves(waspaloy, CurveSettings(**options)))
