"""Time and memory to read large files, and how the table editor answers at 100,000 rows.

python tests/benchmarks/importing.py [curves] [tests] [editor]
"""

import os
import resource
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

sys.path[0] = str(Path(__file__).resolve().parents[2])
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

ROWS = 100_000


def timed_read(path):
    """Read on a worker, as the window does, and note the longest that this thread had to wait."""
    from engine.importing import read_file

    began, cpu, wait = time.perf_counter(), time.process_time(), 0.0
    with ThreadPoolExecutor(1) as pool:
        job = pool.submit(read_file, path)
        while not job.done():
            tick = time.perf_counter()
            time.sleep(0.002)
            wait = max(wait, time.perf_counter() - tick)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(
        f"{job.result().contents} from {path.stat().st_size / 1e6:.0f} MB: "
        f"{time.perf_counter() - began:.1f} s "
        f"({time.process_time() - cpu:.1f} s of processor), peak {peak:.0f} MB, "
        f"longest wait {1000 * wait:.0f} ms"
    )
    return job.result()


def write_curves(path):
    hours = np.linspace(0, 1000, ROWS)
    readings = [f"{t:.4f},{0.2 * t**0.3 + 1e-8 * t**3:.5f}\n" for t in hours]
    with path.open("w", encoding="utf-8") as file:
        file.write("Specimen,Temperature (C),Stress (MPa),Time (h),Strain (%)\n")
        for number in range(100):
            prefix = f"S{number},{600 + 25 * (number % 5)},{100 + number},"
            file.write(prefix + prefix.join(readings))
    return path


def write_tests(path):
    lives = np.random.default_rng(1).lognormal(7, 1.5, ROWS)
    lines = [f"H{i % 40},{550 + 25 * (i % 6)},{60 + i % 200},{life:.1f}\n" for i, life in enumerate(lives)]
    path.write_text("Heat,Temperature (C),Stress (MPa),Life (h)\n" + "".join(lines), encoding="utf-8")
    return path


def time_editor(sheet):
    from PySide6.QtGui import QUndoStack
    from PySide6.QtWidgets import QApplication

    from gui.tables import SheetEditor

    app, undo = QApplication([]), QUndoStack()
    editor = SheetEditor("tests", undo)
    editor.resize(740, 400)
    editor.show()
    editor.grab()
    steps = {
        "load": lambda: editor.load(sheet),
        "go to the end": lambda: editor.view.select_cell(ROWS - 1, 3),
        "edit a cell": lambda: editor.model.setData(editor.model.index(ROWS - 1, 3), "5"),
        "undo": undo.undo,
        "insert a row": editor.commands["insert"].trigger,
        "switch units": lambda: editor.set_units("us"),
        "sort": editor.commands["up"].trigger,
        "exclude": lambda: editor.exclude([5], "Furnace trip"),
        "filter": lambda: (editor.bar.search.setText("H12"), editor.bar.filter.click()),
        "clear the filter": editor.bar.filter.click,
        "select all": editor.view.selectAll,
        "copy all": editor.commands["copy"].trigger,
        "paste all": editor.commands["paste"].trigger,
    }
    for name, step in steps.items():
        began = time.perf_counter()
        step()
        editor.grab()
        print(f"{name}: {1000 * (time.perf_counter() - began):.0f} ms")
    app.clipboard().clear()


if __name__ == "__main__":
    wanted = sys.argv[1:] or ["tests", "editor", "curves"]
    with tempfile.TemporaryDirectory() as folder:
        if "tests" in wanted or "editor" in wanted:
            sheet = timed_read(write_tests(Path(folder, "tests.csv"))).sheets["tests"]
        if "editor" in wanted:
            time_editor(sheet)
        if "curves" in wanted:
            timed_read(write_curves(Path(folder, "curves.csv")))
