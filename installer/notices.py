"""Write the licences of all that ships. Run in the build environment: `-m installer.notices FILE`."""

import re
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

from installer import ROOT

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_QT = {"PySide6_Essentials", "shiboken6"}  # their wheels hold no licence text for the LGPL
_QT_NOTICE = """\
Qt and Qt for Python (PySide6, Shiboken6) are copyright The Qt Company Ltd and other contributors.
Creeplife uses them unmodified, under the GNU Lesser General Public License, version 3, which follows.
They are separate libraries in the folder _internal, and you may replace them with compatible builds.
Their source code: https://download.qt.io/official_releases/
The third-party code within Qt: https://doc.qt.io/qt-6/licenses-used-in-qt.html"""


def shipped_packages() -> list[str]:
    pins = (ROOT / "installer" / "requirements.txt").read_text(encoding="utf-8")
    return re.findall(r"^([\w-]+)==", pins.partition("# Build tools")[0], re.MULTILINE)


def licence_of(package: str) -> str:
    files = [
        Path(str(file.locate()))
        for file in metadata.files(package) or ()
        if file.parts[0].endswith(".dist-info") and _LICENCE_FILE.search("/".join(file.parts[1:]))
    ]
    if not files:
        sys.exit(f"{package} has no licence file, so it cannot be shipped.")
    return _joined(files)


def notices() -> str:
    python = [Path(folder, "LICENSE.txt") for folder in (sys.base_prefix, sysconfig.get_path("stdlib"))]
    gnu = [ROOT / "installer" / "licences" / name for name in ("LGPL-3.0.txt", "GPL-3.0.txt")]
    sections = {
        f"Python {sys.version.split()[0]}": _joined([next(filter(Path.exists, python))]),
        f"Qt and Qt for Python {metadata.version('shiboken6')}": f"{_QT_NOTICE}\n\n{_joined(gnu)}",
    }
    # PyInstaller's start-up code is part of the programs.
    for package in [*shipped_packages(), "pyinstaller"]:
        if package not in _QT:
            sections[f"{package} {metadata.version(package)}"] = licence_of(package)
    contents = "\n".join(f"  {title}" for title in sections)
    texts = [f"{'=' * 79}\n{title}\n{'=' * 79}\n\n{text}" for title, text in sections.items()]
    return "\n\n".join([f"Creeplife includes this software, under the licences below.\n\n{contents}", *texts])


def _joined(files: list[Path]) -> str:
    return "\n\n".join(file.read_text(encoding="utf-8", errors="replace").strip("\n") for file in files)


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(notices(), encoding="utf-8")
