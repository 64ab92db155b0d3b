"""Work in the background where only the latest request matters."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from PySide6.QtCore import QObject, Signal

from mosa_gui.progress import Cancelled
from mosa_gui.setups.user_code import interruptible
from mosa_gui.ui.widgets.import_deadlock import prevent_import_deadlock


class BackgroundJob(QObject):
    """Runs one job at a time off the GUI thread. A new job cancels the one before.

    A job touches no widget, and should return soon after `cancelled()` turns true. Its owner
    calls `stop` before it goes away; the window does that for every job inside it.
    """

    done = Signal(object)  # the job's result
    failed = Signal(object)  # its exception
    _ended = Signal(object, object, bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        prevent_import_deadlock()
        self._pool = ThreadPoolExecutor(1, "background job")
        self._cancel = threading.Event()
        self._stopped = False
        self.busy = False
        self._ended.connect(self._deliver)

    def start(self, job: Callable[[Cancelled], Any]) -> None:
        self.cancel()
        if not self._stopped:
            self._cancel, self.busy = threading.Event(), True
            self._pool.submit(self._work, job, self._cancel)

    def cancel(self) -> None:
        self._cancel.set()
        self.busy = False

    def stop(self) -> None:
        self.cancel()
        self._stopped = True
        self._pool.shutdown(cancel_futures=True)

    def _work(self, job: Callable[[Cancelled], Any], cancel: threading.Event) -> None:
        if cancel.is_set():
            return
        try:
            with interruptible(cancel.is_set):
                self._ended.emit(cancel, job(cancel.is_set), True)
        except Exception as error:
            self._ended.emit(cancel, error, False)

    def _deliver(self, cancel: threading.Event, outcome: Any, succeeded: bool) -> None:
        if not cancel.is_set():
            self.busy = False
            (self.done if succeeded else self.failed).emit(outcome)
