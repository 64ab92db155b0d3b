"""The card that holds objective space, in whichever view suits the number of objectives."""

from functools import cached_property
from time import monotonic
from typing import TypeVar

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QApplication, QStackedWidget, QWidget

from mosa_gui.arrays import Vector
from mosa_gui.engine.problem import Problem, ReferenceFront
from mosa_gui.runs.archive_warnings import archive_warnings
from mosa_gui.runs.replay_warning import replay_warning
from mosa_gui.ui.model.scene import Scene
from mosa_gui.ui.model.view_state import ViewModel, ViewState
from mosa_gui.ui.views.objective_space import quality_area
from mosa_gui.ui.views.objective_space.aim_marks import CONES, aim_of
from mosa_gui.ui.views.objective_space.auto_range import ZOOMS
from mosa_gui.ui.views.objective_space.cost_curve import CostView
from mosa_gui.ui.views.objective_space.many_objectives import members_within
from mosa_gui.ui.views.objective_space.options import Overlay, SpaceOptions
from mosa_gui.ui.views.objective_space.parallel import ParallelView
from mosa_gui.ui.views.objective_space.scatter_2d import Scatter2D
from mosa_gui.ui.views.objective_space.scatter_3d import Scatter3D
from mosa_gui.ui.views.objective_space.view_choices import CUBE, PLANE, ViewChoices
from mosa_gui.ui.widgets.card import Card
from mosa_gui.ui.widgets.controls import described, label, toggle
from mosa_gui.ui.widgets.legend import Legend
from mosa_gui.ui.widgets.theme import theme

View = Scatter2D | CostView | Scatter3D | ParallelView
OneView = TypeVar("OneView", bound=View)
DRAWN = (  # the parts of the view's state
    *("map", "weights", "area", "zoom", "step", "bounds"),
    *("overlays", "imported", "frozen", "beside"),
)
ZOOM_ON_BEST = "Show the latest gains closely"
TURN = 0.15  # radians for one key press


class SpaceCard(Card):
    picked = Signal(object)  # an archive member's point, or None

    def __init__(self, view_model: ViewModel) -> None:
        super().__init__("Objective space")
        self._view_model = view_model
        self.display = SpaceOptions()
        self._stack, self._built = QStackedWidget(), list[View]()
        self.plane = self._stacked(Scatter2D(self.display))  # the others are built when needed
        self._build_tools()
        self.key, self.remark = Legend(), label(role="error", wrap=True)
        self.note.setProperty("screen_only", True)  # left out of exported figures
        self._stack.installEventFilter(self)
        self.add(self.many)
        self.add(self._stack, 1)
        self.add(self.key)
        self.add(self.remark)
        self._remarked = 0.0
        self._scene: Scene | None = None
        self._problem: Problem | None = None
        self._policy = ""
        self._header_for: tuple[bool, str, View] | None = None
        view_model.changed.connect(self._follow_state)
        self._bind_keys()

    @cached_property
    def cost(self) -> CostView:
        view = CostView(self.display)
        view.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        return self._stacked(view)

    @cached_property
    def cube(self) -> Scatter3D:
        return self._stacked(Scatter3D(self.display))

    @cached_property
    def parallel(self) -> ParallelView:
        view = ParallelView(self.display)
        view.bounded.connect(self._bound)
        return self._stacked(view)

    def _stacked(self, view: OneView) -> OneView:
        self._built.append(view)
        self._stack.addWidget(view)
        QWidget.setTabOrder(self._built[0], view)
        view.picked.connect(self.picked)
        view.pointed.connect(self._say)
        return view

    def _build_tools(self) -> None:
        self.map = toggle(
            "Shading", "Shade the probability of accepting a candidate at each place (M)"
        )
        self.weights = toggle(
            "Weights", "Draw what each chain aims at: its weights or its cone (W)"
        )
        self.zooms = {
            name: toggle(name, f"{tip} (Z)", on=name == "All") for name, tip in ZOOMS.items()
        }
        self._view_model.bind(self.map, "map")
        self.map.clicked.connect(self._note_map_chosen)
        self._view_model.bind(self.weights, "weights")
        for button in self.zooms.values():
            button.clicked.connect(self._zoom_clicked)
        self._zoom_label = label("  Zoom", "muted")
        self.add_tools(self.map, self.weights, self._zoom_label, *self.zooms.values())
        self.many = ViewChoices(self.redraw, self.clear_bounds)
        self.kind, self.axes = self.many.kind, self.many.axes

    def _bind_keys(self) -> None:
        """Up and Down walk along the front, + and - zoom, and Shift with an arrow turns the box."""
        actions = {
            "Down": lambda: self.select_next(1),
            "Up": lambda: self.select_next(-1),
            "+": lambda: self.plane.zoom_by(0.7),
            "-": lambda: self.plane.zoom_by(1 / 0.7),
            "Shift+Left": lambda: self.cube.turn(-TURN, 0),
            "Shift+Right": lambda: self.cube.turn(TURN, 0),
            "Shift+Up": lambda: self.cube.turn(0, -TURN),
            "Shift+Down": lambda: self.cube.turn(0, TURN),
        }
        for keys, action in actions.items():
            shortcut = QShortcut(keys, self._stack, action)
            shortcut.setContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)

    @property
    def view(self) -> View:
        count = 2 if self._problem is None else len(self._problem.objectives)
        kind = self.kind.currentText()
        if count == 1:
            return self.cost
        if count == 2 or kind == PLANE:
            return self.plane
        return self.cube if kind == CUBE else self.parallel

    def _say(self, reading: str = "") -> None:
        mark = "line" if isinstance(self.view, ParallelView) else "point"
        usual = "" if isinstance(self.view, CostView) else f"each {mark} is one solution"
        fits = self.note.fontMetrics().horizontalAdvance(usual) <= self.note.width()
        self.note.say(reading or usual * fits)

    def _note_map_chosen(self) -> None:
        self._view_model.change(map_chosen=True)

    def _zoom_clicked(self) -> None:
        self.zoom_to(next(name for name, button in self.zooms.items() if button is self.sender()))

    def zoom_to(self, zoom: str) -> None:
        self._view_model.change(zoom=zoom)
        self._show_zoom()  # also if it is the same, since the user may have zoomed by hand
        self.redraw()

    def _show_zoom(self) -> None:
        self.display.zoom = self._view_model.state.zoom
        for name, button in self.zooms.items():
            button.setChecked(name == self.display.zoom)
        self.plane.by_hand = False

    def _follow_state(self, before: ViewState) -> None:
        state, display = self._view_model.state, self.display
        display.shading, display.weights, display.bounds = state.map, state.weights, state.bounds
        display.area, display.beside = state.area, state.beside
        frozen = state.frozen
        display.frozen = None if frozen is None else Overlay(frozen.name, frozen.front)
        if state.zoom != before.zoom:
            self._show_zoom()
        if state.differs(before, *DRAWN):
            self.redraw()

    def _bound(self, axis: int, low: float, high: float) -> None:
        bounds = self.parallel.bounds.copy()
        bounds[axis] = low, high
        kept = bounds.tolist() if np.isfinite(bounds).any() else []
        self._view_model.change(bounds=tuple(map(tuple, kept)))

    def clear_bounds(self) -> None:
        self._view_model.change(bounds=())

    def next_zoom(self) -> None:
        names = [name for name, button in self.zooms.items() if button.isVisibleTo(self)]
        names = names or list(self.zooms)
        after = names.index(self.display.zoom) + 1 if self.display.zoom in names else 0
        self.zoom_to(names[after % len(names)])

    def next_view(self) -> None:
        self.kind.setCurrentIndex((self.kind.currentIndex() + 1) % self.kind.count())
        self.redraw()

    def select_next(self, step: int) -> None:
        if self._scene is None or len(front := members_within(self._scene, self.display)) == 0:
            return
        row = len(front) // 2
        if self._scene.selected is not None:
            row = (
                int(np.abs(front / 2 - self._scene.selected.point / 2).max(axis=1).argmin()) + step
            )
        self.picked.emit(front[min(max(row, 0), len(front) - 1)])

    def show_reference(self, reference: ReferenceFront | None, ideal: Vector | None) -> None:
        self.display.reference, self.display.ideal = reference, ideal
        self.display.corner = quality_area.corner_of(reference)
        self.redraw()

    def redraw(self) -> None:
        if self._scene is not None:
            self.draw(self._scene)

    def draw(self, scene: Scene) -> None:
        self._scene, snapshot = scene, scene.snapshot
        if self.view is self.plane and self.plane.draw_quickly(scene):
            return
        if snapshot.problem is not self._problem:
            self._take_problem(snapshot.problem)
        if self._policy != (policy := snapshot.resolved.values["weights.policy"]):
            self._policy = policy
            self._view_model.change(weights=policy in ("repel", "walk", "gaps"))
        self._read_tools(scene)
        state = self._view_model.state
        others = (*state.overlays, *filter(None, [state.imported]))
        self.display.overlays = self.display.beside_at(snapshot)
        self.display.overlays += [Overlay(other.name, other.front) for other in others]
        view, had_focus = self.view, self._stack.isAncestorOf(QApplication.focusWidget() or self)
        self._stack.setCurrentWidget(view)
        if had_focus:
            view.setFocus()
        view.draw(scene)
        self.key.put(view.entries)
        remarks = archive_warnings(
            snapshot.resolved, snapshot.thinned, snapshot.least_violation, snapshot.tally
        )
        if 0 < snapshot.unreplayable_until >= snapshot.move:
            remarks.append(replay_warning(snapshot.first))
        # New words make Qt lay the whole window out again, which is too slow for every frame.
        if not (scene.too_fast and self.remark.text()) or monotonic() > self._remarked + 1:
            self._remarked = monotonic()
            self.remark.setText(" ".join(remarks))
        self.remark.setVisible(bool(remarks))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._fit_header()
        return False

    def _fit_header(self) -> None:
        self._zoom_label.setVisible(self.width() > theme().px(480) and self._offers_tools)
        tools = [self.map, self.weights, *self.zooms.values()]
        parts = [self.title, *(tool for tool in tools if not tool.isHidden())]
        needed = sum(part.sizeHint().width() + self.header.spacing() for part in parts)
        self.title.setVisible(needed + theme().px(20) <= self.width())  # the axes say what it is
        self.header.activate()
        self._say()

    @property
    def _offers_tools(self) -> bool:
        """Before the first move there is nothing to shade or to zoom in on."""
        started = self._scene is not None and self._scene.snapshot.reached > 0
        return started or self._view_model.state.step is not None

    def _take_problem(self, problem: Problem) -> None:
        had_many = self._problem is not None and len(self._problem.objectives) > 2
        self._problem, count = problem, len(problem.objectives)
        self.display.reference = self.display.ideal = self.display.corner = None
        for view in self._built:
            view.shown = None  # a hidden view must not redraw the last problem
        self.title.setText("Objective space" if count > 1 else "Cost")
        name, tip = ("Front", ZOOMS["Front"]) if count > 1 else ("Best", ZOOM_ON_BEST)
        described(self.zooms["Front"], name, f"{tip} (Z)").setText(name)
        self.many.set_objectives(problem.objectives)
        self.clear_bounds()
        if had_many != (count > 2) and self._view_model.state.step is None:
            self.zoom_to("Front" if count > 2 else "All")

    def _read_tools(self, scene: Scene) -> None:
        view, display = self.view, self.display
        first, second, display.depth = (choice.currentIndex() for choice in self.axes)
        display.axes, display.colour_by = (first, second), self.many.colour.column
        offered = self._offers_tools
        flat = offered and isinstance(view, Scatter2D | CostView)
        aim = aim_of(scene.snapshot)
        self.weights.setText("Cone" if aim == CONES else "Weights")
        self.weights.setAccessibleName(self.weights.text())
        self.map.setVisible(flat)
        self.weights.setVisible(offered and view is self.plane and bool(aim))
        self.zooms["Move"].setVisible(flat)
        self.zooms["Front"].setVisible(offered)
        self.zooms["All"].setVisible(offered)
        if self._header_for != (offered, aim, view):
            self._header_for = offered, aim, view
            self._fit_header()
        self.many.fit(bool(display.bounds))
