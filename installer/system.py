"""What pip cannot install on Linux: Qt's system libraries, and Debian's separate venv module."""

import ctypes
import importlib.util
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Sequence

# Each library, with the Debian package that holds it. Fontconfig's brings a font too.
_ALWAYS = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_ON_SCREEN = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def prepare_system(on_screen: bool) -> None:
    if sys.platform != "linux":
        return
    needed = _ALWAYS | _ON_SCREEN if on_screen else _ALWAYS
    missing = [library for library in needed if not _loads(library)]
    why = "Creeplife needs system packages that are missing"
    manager = next(filter(shutil.which, ("apt-get", "dnf", "zypper")), "")
    if missing and not manager:
        sys.exit(f"{why}. Install those that hold these libraries, then try again: {', '.join(missing)}")
    # RPM finds a package by the library that it holds.
    packages = [needed[name] if manager == "apt-get" else f"{name}()(64bit)" for name in missing]
    if manager == "apt-get" and importlib.util.find_spec("ensurepip") is None:
        packages.append(f"python3.{sys.version_info.minor}-venv")
    if packages:
        install_packages(manager, packages, why)


def install_packages(manager: str, packages: Sequence[str], why: str) -> None:
    """Install as root or through sudo. Where neither is allowed, exit with the command to run."""
    commands = [[manager, "install", "-y", *packages]]
    if manager == "apt-get":
        commands = [[manager, "update"], [manager, "install", "-y", "--no-install-recommends", *packages]]
    by_hand = " && ".join(shlex.join(["sudo", *command]) for command in commands)
    prefix = _as_root()
    if prefix is not None:
        print(f"{why}. Installing {' '.join(packages)}", flush=True)
        quiet = [*prefix, "env", "DEBIAN_FRONTEND=noninteractive"]
        # One unreachable source fails the update, but seldom the installation.
        codes = [subprocess.call([*quiet, *command], stdout=subprocess.DEVNULL) for command in commands]
        if codes[-1] == 0:
            return
    sys.exit(f"{why}. Run this, then try again:\n\n    {by_hand}\n")


def _as_root() -> list[str] | None:
    if sys.platform == "win32" or os.geteuid() == 0:
        return []
    if not shutil.which("sudo"):
        return None
    # With no terminal, sudo must not wait for a password.
    return ["sudo"] if sys.stdin and sys.stdin.isatty() else ["sudo", "--non-interactive"]


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
