import gc
import random
import sys
from dataclasses import replace

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication

from engine.analyses import ANALYSES
from gui.snapshot import dataset_of

MODELS = ("larson-miller", "orr-sherby-dorn", "manson-succop", "eyring")


def edit_cell(user, chance):
    editor = user.document.editors["tests"]
    rows = [list(row) for row in editor.sheet.rows]
    rows[chance.randrange(len(rows))][editor.sheet.position("rupture")] = chance.choice(
        [50.0, 4e3, ">900", "?!", None]
    )
    editor.replace(replace(editor.sheet, rows=tuple(map(tuple, rows))), "Type")


def check_nothing_stale_looks_current(user):
    """Against a fit made afresh from the document, not against the window's own bookkeeping."""
    if user.workspace.results.calculator.isEnabled() or not user.pane.badge.isVisible():
        current = user.document.current
        fresh = ANALYSES[current.kind].run(dataset_of(user.analyst.project()), current.settings)
        assert user.analyst.outcome.result.to_json()["log_likelihood"] == fresh.to_json()["log_likelihood"]
        assert user.analyst.outcome.result.settings == current.settings
        assert user.pane.item in user.analyst.outcome.report.figures + user.analyst.outcome.report.tables
        return 1
    return 0


def footprint(user):
    user.analyst.run()
    user.wait()
    user.pane.show_item("")
    user.document.undo.clear()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    return (
        sys.getallocatedblocks(),
        len(user.window.findChildren(QObject)),
        len(user.pane.plot.scene().items()),
    )


def test_500_random_steps_show_nothing_stale_and_leak_nothing(fitted):
    user, chance = fitted, random.Random(1)
    settings, undo = user.workspace.settings, user.document.undo
    first = user.document.current.settings
    steps = [
        lambda: edit_cell(user, chance),
        lambda: user.document.editors["tests"].exclude([chance.randrange(20)], chance.choice(["", "odd"])),
        lambda: settings.set_value("model", chance.choice(MODELS)),
        lambda: settings.set_value("temperature", chance.choice([700, 800, 900])),
        lambda: user.pane.step(chance.randrange(9)),
        lambda: user.context.preferences.set("units", chance.choice(["si", "us"])),
        user.analyst.run,
        user.analyst.cancel,
        user.wait,
        undo.undo,
        undo.undo,
        undo.redo,
    ]
    footprints, checked = [], 0
    for count in (150, 350):
        for _ in range(count):
            chance.choice(steps)()
            user.qtbot.wait(chance.choice([1, 1, 10]))
            checked += check_nothing_stale_looks_current(user)
        user.document.edit_analysis("Reset", settings=first)
        footprints.append(footprint(user))
    assert checked > 40
    (blocks, objects, items), after = footprints
    # One leaked result is about 2,000 blocks, and the second stretch makes dozens.
    assert after[0] - blocks < 8000
    assert after[1] <= objects + 10 and after[2] <= items
