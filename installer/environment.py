"""Python environments that make themselves, with only the standard library to start from."""

import hashlib
import os
import subprocess
import sys
import venv
from collections.abc import Sequence
from pathlib import Path

from installer import ROOT
from installer.system import prepare_system


def project_python(*extras: str, on_screen: bool = False) -> Path:
    """The Python of .venv, holding the checkout and its `extras`, with what Qt needs from the system."""
    prepare_system(on_screen)
    project = f".[{','.join(extras)}]" if extras else "."
    return environment(ROOT / ".venv", ["--editable", project], ROOT / "pyproject.toml")


def environment(folder: Path, pip_arguments: Sequence[str], recipe: Path) -> Path:
    """Return the environment's Python. pip runs again only when `recipe` changes or the checkout moves."""
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    stamps = folder / "installed"
    if not (stamps.exists() and python.exists() and _runs(python)):
        _create(folder, clear=stamps.exists())
        stamps.mkdir()
    stamp, wanted = stamps / _digest(repr(pip_arguments).encode()), _digest(bytes(ROOT) + recipe.read_bytes())
    if not stamp.exists() or stamp.read_text(encoding="ascii") != wanted:
        stamp.unlink(missing_ok=True)
        print(f"Installing packages in {folder}. This happens once, and needs the network.", file=sys.stderr)
        pip = [str(python), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
        if subprocess.call([*pip, *pip_arguments], cwd=ROOT):
            sys.exit("pip failed, for the reason above. Run the same command again to carry on.")
        stamp.write_text(wanted, encoding="ascii")
    return python


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _runs(python: Path) -> bool:
    """It does not once the Python that made it has been removed."""
    return subprocess.run([python, "-S", "-c", ""], capture_output=True).returncode == 0


def _create(folder: Path, clear: bool) -> None:
    try:
        venv.create(folder, with_pip=True, symlinks=os.name != "nt", clear=clear)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Cannot make a Python environment in {folder}: {error}")
