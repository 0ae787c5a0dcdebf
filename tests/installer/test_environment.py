import subprocess
import sys
from zipfile import ZipFile

import pytest

from installer import system
from installer.environment import environment


def wheel(folder, version):
    path = folder / f"sample-{version}-py3-none-any.whl"
    info = f"sample-{version}.dist-info"
    with ZipFile(path, "w") as file:
        file.writestr("sample.py", f"print('{version}')")
        file.writestr(f"{info}/METADATA", f"Metadata-Version: 2.1\nName: sample\nVersion: {version}\n")
        file.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
        file.writestr(f"{info}/RECORD", f"sample.py,,\n{info}/METADATA,,\n{info}/WHEEL,,\n{info}/RECORD,,\n")
    return path


def test_an_environment_installs_once_for_each_recipe_and_recovers_from_failure(tmp_path, capfd):
    recipe = tmp_path / "requirements.txt"

    def installed_version(wanted):
        recipe.write_text(f"sample=={wanted}", encoding="utf-8")
        arguments = ["--no-index", f"--find-links={tmp_path}", f"--requirement={recipe}"]
        python = environment(tmp_path / "my environment", arguments, recipe)
        return subprocess.check_output([python, "-c", "import sample"], text=True).strip()

    with pytest.raises(SystemExit, match="pip failed"):
        installed_version("1.0")
    wheel(tmp_path, "1.0")
    wheel(tmp_path, "2.0")
    assert installed_version("1.0") == "1.0"
    capfd.readouterr()
    assert installed_version("1.0") == "1.0"
    assert "Installing" not in capfd.readouterr().err
    assert installed_version("2.0") == "2.0"
    assert installed_version("1.0") == "1.0"


@pytest.mark.skipif(sys.platform != "linux", reason="Qt brings its own libraries elsewhere")
@pytest.mark.parametrize(
    ("manager", "advice"),
    [
        ("apt-get", "sudo apt-get update && sudo apt-get install -y --no-install-recommends libegl1\n"),
        ("dnf", "sudo dnf install -y 'libEGL.so.1()(64bit)'\n"),
        ("another", "then try again: libEGL.so.1"),
    ],
)
def test_without_rights_the_exact_command_is_named(monkeypatch, manager, advice):
    monkeypatch.setattr(system, "_loads", lambda library: library != "libEGL.so.1")
    monkeypatch.setattr(system.os, "geteuid", lambda: 1000)
    monkeypatch.setattr(system.shutil, "which", lambda name: name == manager)
    with pytest.raises(SystemExit) as stopped:
        system.prepare_system(on_screen=True)
    assert advice in str(stopped.value)
