"""Install, upgrade and uninstall under Wine, and check what each step leaves behind."""

import os
import shutil
import subprocess
from pathlib import Path

from installer import VERSION
from installer.claims import require
from installer.packing import pack

_TARGET = "amd64-unicode"  # wine64 runs nothing else
_UNINSTALL_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Creeplife"
_CLASSES = r"HKCU\Software\Classes"


class Wine:
    """A Windows 10 of its own, in a scratch folder."""

    def __init__(self, prefix: Path) -> None:
        self.drive = prefix / "drive_c"
        # The overrides stop Wine from offering downloads and from adding to the desktop's menus.
        overrides = "mscoree=;mshtml=;winemenubuilder.exe="
        settings = {"WINEPREFIX": str(prefix), "WINEDEBUG": "-all", "WINEDLLOVERRIDES": overrides}
        self._environment = os.environ | settings | {"LC_ALL": "C.UTF-8"}
        self.run("winecfg", "-v", "win10")

    def start(self, *command: str | Path) -> subprocess.Popen[str]:
        return subprocess.Popen(
            ["wine", *command], env=self._environment, text=True, errors="replace",
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
        )  # fmt: skip

    def run(self, *command: str | Path) -> int:
        process = self.start(*command)
        process.communicate(timeout=900)
        return process.returncode

    def registry(self, key: str) -> str:
        """All that is under a key; "" if it is absent."""
        process = self.start("reg", "query", key, "/s")
        text = process.communicate(timeout=60)[0]
        return "" if process.returncode else text

    def wait(self) -> None:
        """Until every program has ended: an uninstaller hands over to a copy of itself."""
        subprocess.run(["wineserver", "--wait"], env=self._environment, check=True, timeout=900)

    def find(self, name: str) -> list[Path]:
        return list(self.drive.glob(f"users/*/AppData/**/{name}"))


def prove_installer(frozen: Path, scratch: Path) -> None:
    wine = Wine(scratch / "wine")
    old_setup, setup = scratch / "old-setup.exe", scratch / "new-setup.exe"
    old = _old_version(wine, scratch / "old")
    pack(old, "0.0.1", old_setup)
    require(old_setup.exists(), "the script compiles for the 32-bit target that Windows builds use")
    pack(old, "0.0.1", old_setup, _TARGET)
    pack(frozen, VERSION, setup, _TARGET)
    print(f"The installer of the frozen folder: {setup.stat().st_size / 1e6:.0f} MB")

    require(wine.run(old_setup, "/S") == 0, "an old version installs silently")
    (folder,) = wine.find("Local/Programs/Creeplife")
    require(_files(folder) == _files(old), "its files are in the user's own Programs folder")
    mine = {"my project.creep": b"keep", "_internal/my notes.txt": b"keep"}
    for name, content in mine.items():
        (folder / name).write_bytes(content)

    with wine.start(folder / "creeplifew.exe") as running:
        assert running.stdout is not None
        running.stdout.readline()
        require(wine.run(setup, "/S") == 2, "an upgrade is refused while the program runs")
        require(_files(folder) == _files(old) | mine, "and changes nothing")
        running.communicate("exit\n", timeout=60)

    require(wine.run(setup, "/S") == 0, "the upgrade runs silently")
    require(_files(folder) == _files(frozen) | mine, "it leaves the new files and the user's, and no old one")
    require(VERSION in wine.registry(_UNINSTALL_KEY), "Installed apps lists the new version")
    require(len(wine.find("Start Menu/Programs/Creeplife*.lnk")) == 2, "the Start menu has both entries")
    opens = 'creeplifew.exe" "%1"' in wine.registry(rf"{_CLASSES}\Creeplife.Project")
    require(opens and "Creeplife.Project" in wine.registry(rf"{_CLASSES}\.creep"), ".creep files open in it")

    _uninstall(wine, folder)
    require(_files(folder) == mine, "uninstalling leaves the user's files, and nothing else")

    elsewhere = wine.drive / "Kriechprüfung 蠕变" / "Creeplife"
    wine.run(old_setup, "/S", r"/D=C:\Kriechprüfung", r"蠕变\Creeplife")  # NSIS wants no quotes around it
    wine.run(old_setup, "/S")
    require(_files(elsewhere) == _files(old), "it installs and upgrades in a folder of the user's choice")
    require(_files(folder) == mine, "and nowhere else")
    _uninstall(wine, elsewhere)
    require(not elsewhere.exists(), "uninstalling removes a folder that is left empty")


def _old_version(wine: Wine, folder: Path) -> Path:
    """Wine's own cmd.exe stands in for a program that can be left running."""
    (folder / "_internal" / "dropped").mkdir(parents=True)
    (folder / "_internal" / "dropped" / "old.dll").write_bytes(b"old")
    shutil.copy(wine.drive / "windows" / "system32" / "cmd.exe", folder / "creeplifew.exe")
    return folder


def _uninstall(wine: Wine, folder: Path) -> None:
    wine.run(folder / "uninstall.exe", "/S")
    wine.wait()
    keys = (_UNINSTALL_KEY, rf"{_CLASSES}\.creep", rf"{_CLASSES}\Creeplife.Project")
    left = [*filter(wine.registry, keys), *wine.find("Creeplife*.lnk"), *folder.glob("uninstall.exe")]
    require(not left, "uninstalling removes the registry keys, the Start menu entries and the uninstaller")


def _files(folder: Path) -> dict[str, bytes]:
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != "uninstall.exe")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}
