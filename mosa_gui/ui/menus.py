"""The menus. Every shortcut is one of their actions, so the menus also list the keys."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QAbstractButton, QMenu, QMenuBar

from mosa_gui.setups.setup_files import presets

if TYPE_CHECKING:
    from mosa_gui.ui.window import MainWindow


class Menus(QMenuBar):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__()
        self.setNativeMenuBar(False)  # it shares its row with the tabs
        self._window = window
        self.actions_named: dict[str, QAction] = {}
        self.run_only: list[QAction] = []  # enabled while the Run page is on screen
        self._file(self.addMenu("&File"))
        self._edit(self.addMenu("&Edit"))
        self._run(self.addMenu("&Run"))
        self._view(self.addMenu("&View"))
        self._help(self.addMenu("&Help"))

    def _add(self, menu: QMenu, text: str, act: Callable[[], object], *keys: str) -> QAction:
        action = menu.addAction(text)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.triggered.connect(lambda: act())
        self._window.addAction(action)  # so that its keys work while the menus are hidden
        self.actions_named[text.replace("&", "").rstrip("…")] = action
        return action

    def _add_for_run(
        self, menu: QMenu, text: str, act: Callable[[], object], *keys: str
    ) -> QAction:
        self.run_only.append(action := self._add(menu, text, act, *keys))
        return action

    def _mirror(self, menu: QMenu, text: str, switch: QAbstractButton, key: str) -> None:
        action = self._add_for_run(menu, text, switch.click, key)
        action.setCheckable(True)
        action.setChecked(switch.isChecked())
        switch.toggled.connect(action.setChecked)

    def _file(self, menu: QMenu) -> None:
        window = self._window
        self._add(menu, "&Open…", window.opener.choose, "Ctrl+O")
        papers = menu.addMenu("The &papers' setups")
        for name, path in presets().items():
            self._add(papers, name, partial(window.opener.open, [path]))
        menu.addSeparator()
        self._add(menu, "&Quit", window.close, "Ctrl+Q")

    def _edit(self, menu: QMenu) -> None:
        self._add(menu, "&Undo", partial(self._window.tell_page, "undo"), "Ctrl+Z")
        self._add(menu, "&Redo", partial(self._window.tell_page, "redo"), "Ctrl+Shift+Z", "Ctrl+Y")

    def _run(self, menu: QMenu) -> None:
        page, add = self._window.run, partial(self._add_for_run, menu)
        controller, transport = page.controller, page.transport
        self._add(menu, "&Play or pause", partial(self._window.tell_page, "toggle_play"), "Space")
        add("&Step", controller.step, "Right", "PgDown")
        add("&Back", controller.back, "Left", "PgUp")
        add("&Next event", transport.run_until, "N")
        add("To the start", partial(controller.seek, 0), "Home")
        add("To the &end", lambda: controller.seek(controller.snapshot.moves), "End")
        add("&Go to move…", page.move_number.begin_typing, "Ctrl+G")
        add("&Reset", controller.reset, "Ctrl+R")
        menu.addSeparator()
        add("&Faster", lambda: transport.speed.setValue(transport.speed.value() + 1), "]")
        add("S&lower", lambda: transport.speed.setValue(transport.speed.value() - 1), "[")
        self._mirror(menu, "Slow &mode", transport.slow, "S")
        self._mirror(menu, "Pre&dict mode", transport.predict, "P")
        add("Guess: accept", partial(page.inspector.guess, True), "A")
        add("Guess: reject", partial(page.inspector.guess, False), "R")
        add("Force the other &verdict", page.overrule, "F")

    def _view(self, menu: QMenu) -> None:
        window, page, appearance = self._window, self._window.run, self._window.appearance
        for place in range(window.tabs.count()):
            name = window.tabs.tabText(place)
            self._add(menu, f"{name} page", partial(window.show_page, name), f"Ctrl+{place + 1}")
        menu.addSeparator()
        self._mirror(menu, "Acceptance &map", page.space.map, "M")
        self._mirror(menu, "&Weights", page.space.weights, "W")
        self._mirror(menu, "&Table of decisions", page.transport.table, "T")
        self._mirror(menu, "T&uning", page.transport.tune, "U")
        self._add_for_run(menu, "Next &zoom", page.space.next_zoom, "Z")
        self._add_for_run(menu, "Next &view of many objectives", page.space.next_view, "V")
        self._add(menu, "Dismiss", window.dismiss, "Esc")
        menu.addSeparator()
        self._add(menu, "&Larger text", partial(appearance.resize_text, 1), "Ctrl++", "Ctrl+=")
        self._add(menu, "&Smaller text", partial(appearance.resize_text, -1), "Ctrl+-")
        self._add(menu, "Usual text size", partial(appearance.resize_text, 0), "Ctrl+0")
        colours, group = menu.addMenu("&Colours"), QActionGroup(self)
        for text, dark in (("As the system", None), ("Light", False), ("Dark", True)):
            action = group.addAction(
                self._add(colours, text, partial(appearance.choose_dark, dark))
            )
            action.setCheckable(True)
            action.setChecked(dark is appearance.dark)

    def _help(self, menu: QMenu) -> None:
        self._add(menu, "&Lessons", self._window.lessons_button.click, "F2")
        self._add(menu, "&About", self._window.tell_about)
