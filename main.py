"""Creeplife's entry point: the window, or a subcommand."""

import os
import sys


def main(arguments: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    # The matrices are small, so extra BLAS threads only wait for each other.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from engine.cli.commands import COMMANDS

    if arguments == ["selftest"]:
        from gui import selftest

        return selftest.run()
    if not arguments or (len(arguments) == 1 and arguments[0] not in COMMANDS and arguments[0][:1] != "-"):
        from gui import app

        return app.run(arguments[0] if arguments else None)
    from engine.cli.run import run

    return run(arguments)


if __name__ == "__main__":
    sys.exit(main())
