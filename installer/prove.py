"""Prove on Debian or Ubuntu what can be proved without Windows: `python -m installer.prove`."""

import argparse
import shutil
import subprocess
import tempfile
import venv
from collections.abc import Callable, Sequence
from pathlib import Path

from installer import ROOT
from installer.build import FROZEN, PINS, build_python, freeze
from installer.claims import require
from installer.system import install_packages, prepare_system
from installer.wine import prove_installer

# Between them they load the code that `selftest` does not reach.
_ANALYSES = (("compare", "316h.csv"), ("heats", "12cr-heats.xlsx"), ("curves", "waspaloy-curves.xlsx"))


def prove_pins(scratch: Path) -> None:
    """pip judges a requirement's markers by the system it runs on, so Windows's are judged here."""
    python, wheels = build_python(), scratch / "wheels"
    windows = ["--platform=win_amd64", "--python-version=3.11", "--only-binary=:all:"]
    download = [str(python), "-m", "pip", "download", "--quiet", "--no-deps", *windows]
    code = subprocess.call([*download, f"--dest={wheels}", f"--requirement={PINS}"])
    require(code == 0, "every pin has a wheel for 64-bit Windows")
    code = subprocess.call([python, "-m", "installer.pins", wheels], cwd=ROOT)
    require(code == 0, "the pins meet every requirement that those wheels and Creeplife have on Windows")


def prove_frozen(scratch: Path) -> None:
    moved = shutil.copytree(freeze(), scratch / "Kriechprüfung 1", symlinks=True)
    for program in ("creeplife", "creeplifew"):
        _prove_program(moved / program, scratch, f"frozen {program}, with no Python on the PATH,")
    examples = moved / "_internal" / "resources" / "examples"
    for command, example in _ANALYSES:
        arguments = [command, str(examples / example), "--report", "report.xlsx"]
        require(
            _run_bare(moved / "creeplife", arguments, scratch) == 0, f"it runs `{command}` and reports it"
        )
    require((moved / "_internal" / "docs" / "index.md").exists(), "the manual is in the frozen folder")


def prove_setup(scratch: Path) -> None:
    if not all(map(shutil.which, ("makensis", "wine", "wineserver"))):
        install_packages("apt-get", ["nsis", "wine", "wine64"], "The proof needs NSIS and Wine")
    prove_installer(FROZEN if FROZEN.exists() else freeze(), scratch)


def prove_git_install(scratch: Path) -> None:
    """pip builds a wheel from the last commit, and installs it."""
    prepare_system(on_screen=False)
    venv.create(scratch / "environment", with_pip=True)
    programs = scratch / "environment" / "bin"
    code = subprocess.call([programs / "pip", "install", "--quiet", f"git+{ROOT.as_uri()}"], cwd=scratch)
    require(code == 0, "pip installs it from a git URL")
    _prove_program(programs / "creeplife", scratch, "that creeplife")
    for command in ("read", "fit"):
        arguments = [command, str(ROOT / "resources" / "examples" / "alloy617.csv")]
        require(_run_bare(programs / "creeplife", arguments, scratch) == 0, f"it runs `{command}`")


def _prove_program(program: Path, scratch: Path, name: str) -> None:
    require(_run_bare(program, ["selftest"], scratch) == 0, f"{name} passes selftest")


def _run_bare(program: Path, arguments: Sequence[str], scratch: Path) -> int:
    bare = {"PATH": str(scratch / "nothing"), "HOME": str(scratch), "LC_ALL": "C.UTF-8"}
    done = subprocess.run([program, *arguments], cwd=scratch, env=bare, capture_output=True, encoding="utf-8")
    if done.returncode:
        print(done.stdout, done.stderr)
    return done.returncode


STEPS: dict[str, Callable[[Path], None]] = {
    "pins": prove_pins,
    "frozen": prove_frozen,
    "setup": prove_setup,
    "git": prove_git_install,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m installer.prove", description=__doc__)
    parser.add_argument("steps", nargs="*", metavar="STEP", help=f"{', '.join(STEPS)}; by default all")
    steps = parser.parse_args().steps or list(STEPS)
    if unknown := set(steps) - set(STEPS):
        parser.error(f"no such step: {', '.join(sorted(unknown))}")
    for step in steps:
        print(f"== {step}", flush=True)
        with tempfile.TemporaryDirectory() as scratch:
            STEPS[step](Path(scratch))


if __name__ == "__main__":
    main()
