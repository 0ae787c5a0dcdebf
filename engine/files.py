"""Writing a file so that a failure, at any moment, leaves the old one whole."""

import errno
import os
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from engine.errors import InputError

_PAUSES_S = (0, 0.05, 0.15, 0.4)


@contextmanager
def replacing(path: str | Path) -> Iterator[BinaryIO]:
    """Yield a new file beside `path`, and swap it in once it is complete. Failures raise `InputError`."""
    target = Path(os.path.realpath(path))
    # Short, because Windows limits the length of the whole path.
    draft = target.parent / f"~{secrets.token_hex(4)}.tmp"
    try:
        if target.is_dir():
            raise IsADirectoryError(errno.EISDIR, "It is a folder")
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        _swap(draft, target)
    except OSError as error:
        raise InputError(f"Cannot save “{path}”. {_advice(error)}") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _swap(draft: Path, target: Path) -> None:
    if target.exists():
        if not os.access(target, os.W_OK):
            raise OSError("It is read-only")
        with suppress(OSError):  # some network drives have no permissions to copy
            shutil.copymode(target, draft)
    # Windows will not replace a file that is open. A virus scanner soon lets go; Excel does not.
    for pause in _PAUSES_S:
        time.sleep(pause)
        with suppress(PermissionError):
            draft.replace(target)
            return
    raise OSError(errno.EBUSY, "It is in use")


def _advice(error: OSError) -> str:
    match error.errno:
        case errno.EBUSY:
            return "It is open in Excel or another program. Close it there, or choose another name."
        case errno.ENOSPC | errno.EDQUOT:
            return "The disk is full. Free some space, or choose another drive."
        case errno.EACCES | errno.EPERM | errno.EROFS:
            return "The folder is read-only. Choose another folder."
        case errno.ENOENT | errno.ENOTDIR:
            return "The folder does not exist. Choose another folder."
    return f"{error.strerror or error}. Choose another name."
