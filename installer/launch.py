"""Open Creeplife from a checkout, installing what it needs the first time. Arguments are passed on."""

import subprocess
import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path[0] = str(Path(__file__).resolve().parents[1])
    from installer import ROOT
    from installer.environment import project_python

    sys.exit(subprocess.call([project_python(on_screen=True), ROOT / "main.py", *sys.argv[1:]]))
