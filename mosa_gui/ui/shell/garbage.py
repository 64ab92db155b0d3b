"""Collect garbage on the GUI thread, or Python could destroy a widget on another."""

import ctypes
import gc
import sys

from PySide6.QtCore import QObject

COLLECT_MS = 1000
FULL, THOROUGH = 30, 600  # rounds between searches of all new objects, and of the frozen ones too


class GarbageCollector(QObject):
    """What an import makes lives for ever, and searching it all would stall the window.

    So it is frozen. That freezes the runs and widgets of the moment too, which may die later.
    """

    _window_has_gone = False

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._rounds = self._modules = 0
        gc.disable()
        self.startTimer(COLLECT_MS)

    @classmethod
    def note_window_gone(cls) -> None:
        cls._window_has_gone = True

    def timerEvent(self, event: object) -> None:
        self._rounds += 1
        if GarbageCollector._window_has_gone or self._rounds % THOROUGH == 0:
            GarbageCollector._window_has_gone = False
            gc.unfreeze()
            gc.collect()
            gc.freeze()
            _give_back_free_memory()
        elif self._modules != len(sys.modules):
            self._modules = len(sys.modules)
            gc.freeze()
        gc.collect(1 if self._rounds % FULL else 2)
        if self._rounds % FULL == 0:
            _give_back_free_memory()


def _give_back_free_memory() -> None:
    """glibc keeps what each thread has freed, which can come to more than all that is in use."""
    if sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "malloc_trim"):
        libc.malloc_trim(0)
