"""The app in a process of its own, on machines that lack something."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import mosa_gui
from mosa_gui.cli import display
from mosa_gui.cli.main import main
from tests.engine.running import needs_compiler

# Opens the real window, fails in a timer's slot, goes to move 50, and prints what it then shows.
WINDOW = """
import json, os, sys
sys.modules["numba"] = None
written = []

def note(event, details):
    if event == "os.mkdir" or (event == "open" and details[2] & (os.O_WRONLY | os.O_RDWR)):
        written.append(os.path.abspath(str(details[0])))

sys.addaudithook(note)
from PySide6.QtCore import QTimer
from mosa_gui.cli.main import main
from mosa_gui.ui.shell.app import MainWindow, application

def begin():
    (window,) = (one for one in app.topLevelWidgets() if isinstance(one, MainWindow))
    controller, at_start = window.run.controller, window.banner.message.text()

    def look():
        if controller.snapshot.move == 50:
            clock.stop()
            shown = at_start, window.banner.message.text(), window.banner.remedy.text()
            print(json.dumps({"banners": shown, "written": written}))
            window.close_without_asking()

    controller.warm_up()
    clock.timeout.connect(look)
    clock.start(20)
    controller.seek(50)
    raise KeyError("a slip")

app, clock = application(), QTimer()
QTimer.singleShot(0, begin)
sys.exit(main([]))
"""

COMPILE = """
import numpy as np
from mosa_gui.engine.jit import code_cache
code_cache.BUNDLED /= "nowhere"  # or a bundle would have nothing to compile
from mosa_gui.engine.jit.compiler import compiled
from mosa_gui.problems.tours.problem import apply_two_opt
tour = np.arange(5.0)
compiled()(apply_two_opt)(np.array([1.0, 3.0]), tour)
print(tour.tolist())
"""


def started(code, **folders):
    """`-B`, because Python itself does without its byte code where it cannot write."""
    return subprocess.Popen(
        [sys.executable, "-B", "-c", code],
        env=os.environ | {name: str(folder) for name, folder in folders.items()},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


def finished(process):
    try:
        out, errors = process.communicate(timeout=300)
    finally:
        process.kill()
    assert process.returncode == 0, errors
    return json.loads(out)


def test_the_window_needs_no_numba_outlives_an_error_and_leaves_its_install_alone(tmp_path):
    seen = finished(started(WINDOW, MOSA_DATA=tmp_path))
    at_start, after, remedy = seen["banners"]
    assert (at_start, remedy) == ("", "Save the run…")
    assert "KeyError: 'a slip'" in after
    assert "in begin" in (tmp_path / "errors.log").read_text(encoding="utf-8")
    assert [path for path in tmp_path.rglob("*.mosa") if path.parent.name != "autosave"]
    written, install = [*map(Path, seen["written"])], Path(mosa_gui.__file__).parent
    assert tmp_path / "errors.log" in written
    assert [path for path in written if path.is_relative_to(install)] == []


def test_the_window_runs_where_it_can_write_nothing(tmp_path):
    (tmp_path / "file").touch()
    nowhere = tmp_path / "file" / "folder"
    seen = finished(started(WINDOW, MOSA_DATA=nowhere, MOSA_CACHE=nowhere))
    assert "cannot be saved automatically" in seen["banners"][0]


@needs_compiler
def test_two_copies_can_fill_an_empty_cache_at_once(tmp_path):
    copies = [started(COMPILE, MOSA_CACHE=tmp_path) for _ in range(2)]
    assert [finished(copy) for copy in copies] == [[0, 3, 2, 1, 4]] * 2
    assert sorted(file.suffix for file in tmp_path.rglob("*.nb*")) == [".nbc", ".nbi"]


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere Qt brings all that it needs")
def test_a_missing_library_is_named_by_its_package(monkeypatch, capsys):
    monkeypatch.setitem(display.ALWAYS, "libabsent.so.1", "libabsent1")
    assert main([]) == 2
    assert "sudo apt install libabsent1\n" in capsys.readouterr().err


CLOSING = """
import gc, json, weakref
from PySide6.QtCore import QEvent
from mosa_gui.runs.history import History
from mosa_gui.setups.resolve import resolve
from mosa_gui.setups.setup import Setup
from mosa_gui.ui.shell.app import GarbageCollector, MainWindow, application

app = application()
collector = GarbageCollector(app)
window = MainWindow(History(resolve(Setup({"moves": 100}))), (1024, 768))
collector.timerEvent(None)
frozen, alive = gc.get_freeze_count() > 0, weakref.ref(window)
window.close()
window.deleteLater()
del window
app.sendPostedEvents(None, QEvent.Type.DeferredDelete)
collector.timerEvent(None)
print(json.dumps([frozen, alive() is None]))
"""


def test_a_closed_window_is_freed_even_if_the_collector_had_frozen_it():
    assert finished(started(CLOSING)) == [True, True]
