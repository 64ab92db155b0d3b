"""The window. This is the only package that imports Qt."""

import os

# pyqtgraph and qtawesome would prefer PyQt6, if it happened to be installed.
os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"
os.environ["QT_API"] = "pyside6"
