import subprocess
import sys

import pytest

PROGRAM = """
import ctypes, sys
from PySide6.QtCore import QObject
from mosa_gui.ui.widgets.background_job import BackgroundJob

def draw(cancelled):
    import matplotlib.figure

sys.setswitchinterval(0.001)
owner, windows = QObject(), ctypes.PyDLL("kernel32")
job = BackgroundJob(owner)
job.start(draw)
while "matplotlib.figure" not in sys.modules:
    windows.LoadLibraryW("winmm")  # takes the loader lock and keeps the GIL, as Qt's timers do
job.stop()
"""


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows has the loader lock")
def test_a_job_can_import_matplotlib_while_the_gui_thread_asks_for_the_loader_lock():
    assert subprocess.run([sys.executable, "-c", PROGRAM], timeout=90).returncode == 0
