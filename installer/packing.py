"""From a folder of programs to one setup file, with NSIS."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from installer import ROOT


def find_makensis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    found = shutil.which("makensis") or shutil.which("makensis", path=usual)
    return found or sys.exit("NSIS is not installed. Run `winget install NSIS.NSIS`, then try again.")


def pack(folder: Path, version: str, setup: Path, target: str = "x86-unicode") -> None:
    """NSIS for Windows has only the 32-bit `target`, which installs 64-bit programs just as well."""
    with tempfile.TemporaryDirectory() as scratch:
        listing = Path(scratch, "files.nsh")
        listing.write_text(file_macros(folder), encoding="utf-8-sig")
        defines = {
            "TARGET": target,
            "VERSION": version,
            "FILES": listing,
            "ICON": ROOT / "resources" / "icon.ico",
            "SETUP": setup,
            "SIZE_KB": folder_bytes(folder) // 1024,
        }
        options = [f"-D{name}={value}" for name, value in defines.items()]
        subprocess.run(
            [find_makensis(), "-V2", "-WX", *options, ROOT / "installer/creeplife.nsi"], check=True
        )


def file_macros(folder: Path) -> str:
    """Name every file, so that uninstalling never has to remove a folder with all that is in it."""

    def installed(path: Path) -> str:
        return "\\".join(["$INSTDIR", *(part.replace("$", "$$") for part in path.relative_to(folder).parts)])

    install, remove = [], []
    for parent in [folder, *sorted(path for path in folder.rglob("*") if path.is_dir())]:
        files = sorted(path for path in parent.iterdir() if path.is_file())
        install += [f'SetOutPath "{installed(parent)}"', *(f'File "{file}"' for file in files)]
        remove += [f'RMDir "{installed(parent)}"', *(f'Delete "{installed(file)}"' for file in files)]
    lines = ["!macro InstallFiles", *install, "!macroend", "!macro RemoveFiles", *remove[::-1], "!macroend"]
    return "\n".join(lines) + "\n"


def folder_bytes(folder: Path) -> int:
    return sum(path.lstat().st_size for path in folder.rglob("*") if path.is_file())
