"""Build dist/creeplife and, on Windows, the installer beside it: `python -m installer.build`."""

import subprocess
import sys
from pathlib import Path

from installer import ROOT, VERSION
from installer.environment import environment
from installer.packing import find_makensis, folder_bytes, pack
from installer.system import prepare_system

PINS = ROOT / "installer" / "requirements.txt"
FROZEN = ROOT / "dist" / "creeplife"


def build_python() -> Path:
    """An environment that holds the pinned versions and nothing else, so that nothing else can ship."""
    prepare_system(on_screen=True)
    return environment(ROOT / "build" / "environment", ["--no-deps", "--requirement", str(PINS)], PINS)


def freeze() -> Path:
    python = build_python()
    options = ["--noconfirm", "--log-level=WARN", "--distpath=dist", "--workpath=build/pyinstaller"]
    for arguments in (
        ["pip", "check"],
        ["PyInstaller", *options, "installer/creeplife.spec"],
        ["installer.notices", str(FROZEN / "THIRD-PARTY-NOTICES.txt")],
    ):
        subprocess.run([python, "-m", *arguments], cwd=ROOT, check=True)
    print(f"{FROZEN}: {folder_bytes(FROZEN) / 1e6:.0f} MB", flush=True)
    return FROZEN


def main() -> None:
    if sys.platform != "win32":
        freeze()
        print("These programs are for this system. The Windows installer must be built on Windows.")
        return
    find_makensis()  # fail before the slow part
    setup = ROOT / "dist" / f"creeplife-{VERSION}-setup.exe"
    pack(freeze(), VERSION, setup)
    print(f"{setup}: {setup.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
