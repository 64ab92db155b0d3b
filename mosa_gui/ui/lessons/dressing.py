"""Pare the Run page down to what a step needs, and give all of it back afterwards."""

import math
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QByteArray
from PySide6.QtWidgets import QAbstractButton, QWidget

from mosa_gui.analysis.lessons.lesson import VIEWS, Staging
from mosa_gui.ui.kit.theme import theme
from mosa_gui.ui.run.page import RunPage
from mosa_gui.ui.run.transport import RATES

SETTINGS_WIDTH, SIDE_WIDTH = 236, 370


class _Before(NamedTuple):
    columns: QByteArray
    switches: dict[str, bool]
    map_chosen: bool
    speed: int


class Dressing:
    def __init__(self, page: RunPage) -> None:
        self._page, transport = page, page.transport
        self._before: _Before | None = None
        modes = {name: getattr(transport, name) for name in ("slow", "predict", "table", "tune")}
        self._switches: dict[str, QAbstractButton] = modes | {"map": page.space.map}
        self.tools: dict[str, list[QWidget]] = {name: [mode] for name, mode in modes.items()}
        self.tools["next"] = [transport.next, transport.event_choice]
        self.tools["rules"] = [page.inspector.others.parentWidget() or page.inspector.others]

    def dress(self, staging: Staging) -> None:
        page = self._page
        if self._before is None:
            switches = {name: switch.isChecked() for name, switch in self._switches.items()}
            self._before = _Before(
                page.panes.columns.saveState(),
                switches,
                page.space.map_chosen,
                page.transport.speed.value(),
            )
        self._switch({name: name in staging.on for name in self._switches})
        page.space.map_chosen = True  # or stepping would turn on a map that no text explains
        page.transport.setup.setChecked(True)
        page.settings.more.setChecked(False)
        page.settings.show_only(staging.settings)
        page.show_only([*staging.show, *["setup"] * bool(staging.settings)])
        gaps = [abs(math.log(min(rate, 1e9) / min(staging.speed, 1e9))) for rate in RATES]
        page.transport.speed.setValue(gaps.index(min(gaps)))
        self._share_room(staging)

    def offer_tools(self, staging: Staging, predicting: bool) -> None:
        """The row of other rules would give a prediction away, so it comes afterwards."""
        shown = {*staging.show, *staging.on} - ({"rules"} if predicting else set())
        if self._switches["predict"].isChecked():
            shown.add("rules")  # the guess is made in that row's place
        for name, widgets in self.tools.items():
            in_use = name in self._switches and self._switches[name].isChecked()
            for widget in widgets:
                widget.setHidden(name not in shown and not in_use)
        self._page.transport.setup.hide()
        self._page.transport.setup.setChecked(True)  # projector mode turns it off

    def fit_to_run(self, staging: Staging) -> None:
        """Set what a new run would have reset."""
        page = self._page
        page.space.weights.setChecked("weights" in staging.on)
        page.space.zoom_to(staging.zoom)
        page.transport.event_choice.setCurrentText(staging.event)
        self._share_room(staging)

    def _share_room(self, staging: Staging) -> None:
        page = self._page
        settings = theme().px(SETTINGS_WIDTH) * bool(staging.settings)
        room = page.panes.columns.width() - settings
        first = next(name for name in staging.show if name in VIEWS)
        side = room * 3 // 5 if first == "solution" else min(room // 2, theme().px(SIDE_WIDTH))
        side = 0 if page.panes.side.isHidden() else room if page.panes.middle.isHidden() else side
        page.panes.columns.setSizes([settings, room - side, side])

    def undress(self) -> None:
        page, before = self._page, self._before
        if before is None:
            return
        self._before = None
        self._switch(before.switches)
        page.space.map_chosen = before.map_chosen
        page.transport.speed.setValue(before.speed)
        page.transport.setup.show()
        page.transport.setup.setChecked(not theme().projector)
        page.settings.show_only(None)
        page.show_only(None)
        for widgets in self.tools.values():
            for widget in widgets:
                widget.show()
        page.panes.columns.restoreState(before.columns)

    def _switch(self, states: dict[str, bool]) -> None:
        for name, on in states.items():
            self._switches[name].setChecked(on)

    def captured(self, staging: Staging) -> Staging:
        page = self._page
        switches = self._switches | {"weights": page.space.weights}
        views = tuple(name for name in VIEWS if page.panes.views[name].isVisible())
        return replace(
            staging,
            show=(*(views or ("space",)), "next", "rules"),
            settings=tuple(
                key
                for key, field in page.settings.fields.items()
                if field.isVisible() and key in staging.setup
            ),
            on=tuple(name for name, switch in switches.items() if switch.isChecked()),
            zoom=page.space.display.zoom,
            speed=page.controller.rate,
            event=page.transport.event_choice.currentText(),
        )
