"""Two objectives against each other: the main picture of a run."""

import numpy as np
from pyqtgraph.GraphicsScene.mouseEvents import MouseClickEvent
from PySide6.QtCore import QEvent, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QMouseEvent, QPainter

from mosa_gui.arrays import Matrix, Vector, stairs
from mosa_gui.explain.acceptance_map import acceptance_map
from mosa_gui.explain.highlighted_members import highlighted_members
from mosa_gui.number_text import format_number
from mosa_gui.ui.model.scene import Scene
from mosa_gui.ui.views.objective_space import acceptance_map as shading
from mosa_gui.ui.views.objective_space import aim_marks, auto_range, quality_area
from mosa_gui.ui.views.objective_space.many_objectives import (
    archive_entries,
    coloured_members,
    members_within,
)
from mosa_gui.ui.views.objective_space.move_marks import (
    MEMBER_MARKS,
    draw_chains,
    draw_move,
    draw_stack_counts,
    move_entries,
)
from mosa_gui.ui.views.objective_space.options import MOST_OVERLAYS, SpaceOptions
from mosa_gui.ui.widgets.drawing import (
    draw_dots,
    draw_front,
    draw_marks,
    draw_segments,
    nearest,
    one_per_cell,
)
from mosa_gui.ui.widgets.legend import LegendEntry
from mosa_gui.ui.widgets.plot import Plot, axis_title
from mosa_gui.ui.widgets.theme import DASHED, SERIES, SERIES_SYMBOLS, series, theme

CLOUD_CELL = 3  # pixels
QUICK_FRAMES = 7  # between full ones, while moves rush by and the view stands still


class Scatter2D(Plot):
    picked = Signal(object)  # an archive member's point, or None
    pointed = Signal(str)  # what lies under the pointer

    def __init__(self, display: SpaceOptions) -> None:
        super().__init__("Objective space")
        self.display = display
        self.shown: Scene | None = None
        self.entries: list[LegendEntry] = []
        self.by_hand = False  # the user has dragged or zoomed the view
        self._framer, self._framed_for = auto_range.AutoRange(), object()
        self.coloured: list[tuple[str, Matrix]] = []
        self._marked: dict[str, Matrix] = {}
        self._quick_frames = 0  # that may come before the next full one
        self.shading = shading.AcceptanceMapLayer(self)
        self.cloud = self.picture(-10)
        self.true_line = self.line("reference", 1.5, DASHED)
        self.true_dots = self.dots("reference", 9)
        self.previous_front = self.dots("faint", 9)
        self.overlays = [
            self.dots(series(i + 1), 8, SERIES_SYMBOLS[i + 2 - SERIES])
            for i in range(MOST_OVERLAYS)
        ]
        self.frozen_stairs, self.frozen = self.line("frozen", 1.5), self.dots("frozen", 12)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.box.setMouseEnabled(True, True)
        self.box.sigRangeChangedManually.connect(self._take_by_hand)
        self._resized = QTimer(self, interval=0, singleShot=True)  # a layout resizes it many times
        self._resized.timeout.connect(self._redraw)
        self.box.sigResized.connect(self._redraw_soon)
        self.scene().sigMouseClicked.connect(self._clicked)

    def reframe(self) -> None:
        self.by_hand = False
        self._framer.forget()
        self._redraw()

    def zoom_by(self, factor: float) -> None:
        self.box.scaleBy((factor, factor))
        self._take_by_hand()

    def _take_by_hand(self) -> None:
        self.by_hand = True
        self._redraw()

    def refit(self) -> None:
        self._redraw()

    def _redraw_soon(self) -> None:
        self._resized.start()

    def _redraw(self) -> None:
        if self.shown is not None:
            self.draw(self.shown)

    def _plane(self, points: Matrix) -> Matrix:
        assert self.shown is not None
        return self.shown.snapshot.problem.own_signs(points)[..., list(self.display.axes)]

    def project(self, points: Matrix) -> Matrix:
        return self.to_pixels(self._plane(points))

    def draw_quickly(self, scene: Scene) -> bool:
        """Move only the archive and the chains, unless a full frame is due. Tell which it is."""
        before = self.shown
        goes_on = before and before is not scene and before.snapshot.first is scene.snapshot.first
        if not (goes_on and scene.too_fast and self._quick_frames):
            return False
        self.shown, self._quick_frames = scene, self._quick_frames - 1
        self._colour_members(scene, np.array(self.box.viewRange()))
        self.viewport().update()
        return True

    def draw(self, scene: Scene) -> None:
        earlier = np.array(self.box.viewRange())
        self.shown, snapshot, display = scene, scene.snapshot, self.display
        self.name_axes(*(axis_title(snapshot.problem.objectives[i]) for i in display.axes))
        self._frame(scene)
        frame = np.array(self.box.viewRange())
        is_still = np.array_equal(frame, earlier) and not display.shading
        self._quick_frames = QUICK_FRAMES if is_still and scene.too_fast else 0
        self.keep_picture_of_items(self._quick_frames > 0)
        self._marked = {} if scene.followed is None else highlighted_members(snapshot)
        map_ = (
            acceptance_map(snapshot, display.axes) if display.shading and scene.mappable else None
        )
        self.shading.put(map_, frame, snapshot.compiled, scene.too_fast)
        self._draw_cloud(snapshot.trail, frame)
        self._colour_members(scene, frame)
        self.entries = [
            *archive_entries(scene, display),
            *move_entries(scene),
            LegendEntry("visited", "trail", "s", 0.4),
            *self._draw_others(scene, frame),
            *(LegendEntry(name, *MEMBER_MARKS[name][:2]) for name in self._marked),
        ]
        self.entries += aim_marks.aim_entries(snapshot) if self._shows_aims(scene) else []
        self.entries += quality_area.ENTRIES if self.area_corner is not None else []
        self.entries += shading.entries(snapshot.problem) if map_ else []
        self.viewport().update()

    def _colour_members(self, scene: Scene, frame: Matrix) -> None:
        """With more than two objectives there is no staircase, and colours show a third."""
        flat = scene.snapshot.front.shape[1] == 2
        groups = [] if flat else coloured_members(scene, self.display)
        self.coloured = [(meaning, self._thinned(points, frame, 2)) for meaning, points in groups]

    def _shows_aims(self, scene: Scene) -> bool:
        return self.display.weights and bool(aim_marks.aim_of(scene.snapshot))

    @property
    def area_corner(self) -> Vector | None:
        """Where the area that Quality measures ends, while that area is drawn."""
        return self.display.corner if self.display.area else None

    def _frame(self, scene: Scene) -> None:
        snapshot, display = scene.snapshot, self.display
        subject = (snapshot.problem, display.axes, display.zoom, display.area)
        if subject != self._framed_for:
            self._framed_for, self.by_hand = subject, False
            self._framer.forget()
        if self.by_hand:
            return
        if display.zoom == "Move" and snapshot.latest is not None:
            frame = auto_range.around_move(snapshot)
        elif display.zoom == "Reference" and display.reference:  # only a lesson asks for this
            aims = aim_marks.aim_points(snapshot)
            known = auto_range.around(np.vstack([display.reference.points, aims]))
            frame = auto_range.with_margins(known, 0.15)
        else:
            fronts = [snapshot.front, *(overlay.front for overlay in display.others)]
            fronts += [snapshot.previous_front.front] if snapshot.previous_front else []
            fronts += [display.frozen.front] if display.frozen else []
            fronts += [display.reference.points] if display.reference else []
            fronts += [graph[0]] if (graph := snapshot.problem.whole_graph()) else []
            fronts += (
                [display.ideal[None]]
                if display.ideal is not None and display.zoom != "Front"
                else []
            )
            fronts += [aim_marks.aim_points(snapshot)] if self._shows_aims(scene) else []
            fronts += [] if self.area_corner is None else [self.area_corner[None]]
            wanted = auto_range.around_run(
                scene, fronts, bool(display.reference), display.zoom != "Front"
            )
            frame = self._framer.follow(wanted, gliding=scene.too_fast)
        across, up = np.sort(self._plane(frame.T).T).tolist()
        self.show_range(across, up)

    def _thinned(self, points: Matrix, frame: Matrix, cell: float) -> Matrix:
        """Keep what the screen can tell apart. Points out of view are drawn just outside it."""
        margin = np.ptp(frame, axis=1) / 10
        places = self._plane(np.asfortranarray(points))  # NumPy is slow along rows of two
        places = np.clip(places, frame[:, 0] - margin, frame[:, 1] + margin)
        cell *= theme().scale * (1 if points.shape[1] == 2 else 2)
        return places[one_per_cell(self.to_pixels(places), cell)]

    def _simplified(self, curve: Matrix) -> Matrix:
        """Keep a point every few pixels, and each piece's ends. Short dashed segments are slow."""
        lifted = np.isnan(curve[:, 0])
        kept = lifted | np.r_[True, lifted[:-1]] | np.r_[lifted[1:], True]
        kept[one_per_cell(self.to_pixels(curve), theme().px(8))] = True
        return curve[kept]

    def _draw_cloud(self, trail: Matrix, frame: Matrix) -> None:
        size = self.box.sceneBoundingRect().size().toTuple()
        cells = np.maximum(np.array(size) // theme().px(CLOUD_CELL), 1).astype(int)
        with np.errstate(all="ignore"):
            places = (self._plane(trail) - frame[:, 0]) / np.ptp(frame, axis=1) * cells
        x, y = places[((places >= 0) & (places < cells)).all(axis=1)].astype(int).T
        visits = np.bincount(y * cells[0] + x, minlength=cells.prod()).reshape(cells[::-1])
        self.cloud.put("trail", (0.6 - 0.6 * 0.7 ** np.arange(12))[np.minimum(visits, 11)], frame)

    def _draw_others(self, scene: Scene, frame: Matrix) -> list[LegendEntry]:
        """Draw the fronts that the run's own is compared with, and return their legend."""
        snapshot, reference, entries = scene.snapshot, self.display.reference, []
        line = dots = np.zeros((0, 2))
        if reference is not None:
            smooth = snapshot.problem.real_variables and reference.name == "true front"
            if smooth and reference.points.shape[1] == 2:
                line = self._simplified(_broken_at_gaps(self._plane(reference.points), frame))
            else:
                dots = self._thinned(reference.points, frame, 5)
            entries.append(LegendEntry(reference.name, "reference", DASHED if len(line) else None))
        self.true_line.put(line)
        self.true_dots.put(dots)
        previous_front = snapshot.previous_front
        self.previous_front.put(
            [] if previous_front is None else self._thinned(previous_front.front, frame, 9)
        )
        if previous_front is not None:
            entries.append(LegendEntry(f"earlier front, at move {previous_front.move:,}", "faint"))
        entries += self._draw_frozen(frame)
        for i, marks in enumerate(self.overlays):
            overlay = self.display.others[i] if i < len(self.display.others) else None
            marks.put([] if overlay is None else self._thinned(overlay.front, frame, 5))
            if overlay is not None:
                entries.append(LegendEntry(overlay.name, marks.meaning, marks.opts["symbol"]))
        return entries

    def _draw_frozen(self, frame: Matrix) -> list[LegendEntry]:
        frozen = self.display.frozen
        places = np.zeros((0, 2)) if frozen is None else self._thinned(frozen.front, frame, 5)
        self.frozen.put(places)
        self.frozen_stairs.put(stairs(places) if frozen and frozen.front.shape[1] == 2 else [])
        return [] if frozen is None else [LegendEntry(frozen.name, "frozen")]

    def paint_over(self, painter: QPainter) -> None:
        scene = self.shown
        if scene is None:
            return
        snapshot, area = scene.snapshot, self.box.sceneBoundingRect()
        if snapshot.front.shape[1] == 2:
            draw_front(painter, self.project(np.asfortranarray(snapshot.front)), "archive", 7)
        if (corner := self.area_corner) is not None and (reference := self.display.reference):
            quality_area.draw_area(painter, snapshot.front, reference.points, corner, self.project)
        if graph := snapshot.problem.whole_graph():
            nodes, links = np.clip(self.project(graph[0]), -1e4, 1e4), graph[1]
            draw_segments(
                painter,
                nodes[links[:, 0]],
                nodes[links[:, 1]],
                theme().pen("faint", 1, opacity=0.5),
            )
            draw_dots(painter, nodes, "faint", 5)
        for meaning, places in self.coloured:
            draw_dots(painter, self.to_pixels(places), meaning, 5, square=True)
        self.shading.paint(painter)
        for name, points in self._marked.items():
            meaning, symbol, size = MEMBER_MARKS[name]
            pixels = np.clip(self.project(points), -1e4, 1e4)
            draw_marks(painter, pixels[one_per_cell(pixels, theme().px(9))], meaning, size, symbol)
        if self._shows_aims(scene):
            count = snapshot.points.shape[1]
            spans = np.ptp(self.box.viewRange(), axis=1) / [area.width(), -area.height()]
            aim_marks.draw_aims(painter, snapshot, self.project, self._plane(np.eye(count)) * spans)
        chains = self.project(snapshot.points)
        draw_chains(painter, scene, chains, area)
        draw_stack_counts(painter, scene, chains, area)
        if snapshot.latest is not None:
            ends = np.array([snapshot.latest.current, snapshot.latest.candidate])
            draw_move(painter, scene, *self.project(ends))
        if scene.selected is not None:
            draw_marks(
                painter, np.clip(self.project(scene.selected.point), -1e4, 1e4), "selected", 22
            )

    def _clicked(self, click: MouseClickEvent) -> None:
        if click.double():
            self.reframe()
        elif self.shown is not None:
            front = members_within(self.shown, self.display)
            row = nearest(self.project(front), click.scenePos())
            self.picked.emit(None if row is None else front[row])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self.pointed.emit(self.reading_at(event.position()))

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self.pointed.emit("")

    def reading_at(self, position: QPointF) -> str:
        place = self.place_under(position)
        if place is None:
            return ""
        where = f"({format_number(place[0], 5)}; {format_number(place[1], 5)})"
        if self.shading.map is None:
            return where
        return f"p = {format_number(self.shading.map.probabilities(place[None])[0], 3)} at {where}"


def _broken_at_gaps(curve: Matrix, frame: Matrix) -> Matrix:
    """Lift the pen between the pieces of a front, and where it is far out of view."""
    gaps = (np.abs(np.diff(curve, axis=0)) > 0.03 * np.ptp(curve, axis=0)).any(axis=1)
    far = (np.abs(curve - frame.mean(axis=1)) > 20 * np.ptp(frame, axis=1)).any(axis=1)
    return np.insert(
        np.where(far[:, None], np.nan, curve), np.flatnonzero(gaps) + 1, np.nan, axis=0
    )
