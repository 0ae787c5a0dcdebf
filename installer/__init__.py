"""Running Creeplife from a checkout, and building its Windows installer."""

import runpy
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# Importing the engine would need packages that may not be installed yet.
VERSION = runpy.run_path(str(ROOT / "engine" / "version.py"))["VERSION"]
_OLDEST_PYTHON = (3, 11)

if sys.version_info < _OLDEST_PYTHON:
    sys.exit("Creeplife needs Python 3.11 or later, and this is Python " + sys.version.split()[0] + ".")
