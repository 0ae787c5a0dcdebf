import errno
import os
from pathlib import Path

import pytest

from engine.errors import InputError
from engine.files import replacing


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "Prüfung 蠕变.xlsx"
    path.write_bytes(b"old")
    return path


def failing(code):
    def fail(*arguments):
        raise OSError(code, os.strerror(code))

    return fail


def test_the_old_file_stands_until_the_new_one_is_complete(old):
    with replacing(old) as file:
        file.write(b"new")
        file.flush()
        assert old.read_bytes() == b"old"
    assert old.read_bytes() == b"new"
    assert list(old.parent.iterdir()) == [old]


@pytest.mark.parametrize(
    ("owner", "name", "stand_in", "message"),
    [
        (Path, "replace", failing(errno.EACCES), "open in Excel"),
        (os, "fsync", failing(errno.ENOSPC), "disk is full"),
        (Path, "open", failing(errno.EACCES), "folder is read-only"),
        (os, "access", lambda *arguments: False, "It is read-only"),
    ],
)
def test_a_failure_names_its_cause_and_loses_nothing(old, monkeypatch, owner, name, stand_in, message):
    with monkeypatch.context() as patch:
        patch.setattr(owner, name, stand_in)
        with pytest.raises(InputError, match=message), replacing(old) as file:
            file.write(b"new")
    assert old.read_bytes() == b"old"
    assert list(old.parent.iterdir()) == [old]


def test_a_brief_hold_on_the_file_is_waited_out(old, monkeypatch):
    attempts = iter([failing(errno.EACCES), Path.replace])
    monkeypatch.setattr(Path, "replace", lambda *paths: next(attempts)(*paths))
    with replacing(old) as file:
        file.write(b"new")
    assert old.read_bytes() == b"new"


@pytest.mark.skipif(os.name != "nt", reason="only Windows refuses to replace an open file")
def test_a_file_that_is_really_open(old):
    with old.open("rb"), pytest.raises(InputError, match="open in Excel"), replacing(old) as file:
        file.write(b"new")


@pytest.mark.parametrize(("name", "message"), [("absent/a.xlsx", "does not exist"), (".", "is a folder")])
def test_impossible_places(tmp_path, name, message):
    with pytest.raises(InputError, match=message), replacing(tmp_path / name):
        pass
