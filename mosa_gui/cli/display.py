"""Say what is missing before Qt starts, because Qt itself would abort."""

import ctypes
import os
import sys
from importlib import import_module

from mosa_gui.errors import InputError

# Each library that Qt loads on Linux but does not bring, with its Debian and Ubuntu package.
ALWAYS = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libdbus-1.so.3": "libdbus-1-3",
}
ON_X11 = {
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libX11-xcb.so.1": "libx11-xcb1",
}
WITHOUT_ONE = "`mosa-gui run` and `mosa-gui shot` work without one."


def require_qt(needs_display: bool) -> None:
    if not needs_display:
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        name_font_folder()
    if sys.platform == "linux":
        _check_linux()
    try:
        import_module("mosa_gui.ui.widgets.stylesheet")
    except ImportError as error:
        raise InputError(f"Qt could not be loaded: {error}") from None


def name_font_folder() -> None:
    """On Windows, Qt's offscreen platform finds no fonts by itself."""
    if sys.platform == "win32":
        os.environ.setdefault("QT_QPA_FONTDIR", os.environ.get("WINDIR", "") + "\\Fonts")


def _check_linux() -> None:
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    on_x11 = platform == "xcb" or not (platform or os.environ.get("WAYLAND_DISPLAY"))
    if on_x11 and not os.environ.get("DISPLAY"):
        raise InputError(f"There is no display to open the window on. {WITHOUT_ONE}")
    needed = ALWAYS | (ON_X11 if on_x11 else {})
    missing = " ".join(package for library, package in needed.items() if not _loads(library))
    if missing:
        raise InputError(
            f"Qt needs system libraries that are missing. On Debian or Ubuntu, run: "
            f"sudo apt install {missing}"
        )
    if on_x11 and not _display_answers():
        raise InputError(f"The display {os.environ['DISPLAY']} does not answer. {WITHOUT_ONE}")


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _display_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    # The connection stays open: an X server may reset itself when its last client leaves.
    return not xcb.xcb_connection_has_error(connection)
