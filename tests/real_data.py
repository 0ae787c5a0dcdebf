"""Where the real creep data are. They cannot be redistributed with the project."""

import os
from pathlib import Path

SHARED = Path(os.environ.get("CREEPLIFE_SHARED", Path(__file__).resolve().parents[2] / "shared"))
