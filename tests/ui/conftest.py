import threading

import pytest
from PySide6.QtCore import QEvent, QThread
from PySide6.QtWidgets import QApplication

import mosa_gui.ui  # noqa: F401  (chooses PySide6 for pyqtgraph)
from mosa_gui.ui.kit.style import apply_theme
from mosa_gui.ui.kit.theme import Theme


@pytest.fixture(autouse=True)
def themed_and_leak_free(qapp, monkeypatch):
    """Start from the light theme, and fail a test that leaves a thread running."""
    apply_theme(Theme())
    before, started = set(threading.enumerate()), []
    start = QThread.start

    def noting(thread, *arguments):
        started.append(thread)
        start(thread, *arguments)

    monkeypatch.setattr(QThread, "start", noting)
    yield
    assert [thread for thread in started if _is_running(thread)] == []
    ours = [t for t in threading.enumerate() if not isinstance(t, threading._DummyThread)]
    assert set(ours) - before == set()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def _is_running(thread):
    try:
        return thread.isRunning()
    except RuntimeError:  # Qt has deleted it, which it survives only for a finished thread
        return False
