"""The problem's reference set, and the quality of the run against it, found in the background."""

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from mosa_gui.arrays import Matrix
from mosa_gui.engine.problem import Problem, ReferenceFront
from mosa_gui.quality.hypervolume_curve import QualityCurve
from mosa_gui.quality.scorer import Scorer, find_scorer, format_1_scorer
from mosa_gui.runs.snapshot import Snapshot
from mosa_gui.ui.widgets.background_job import BackgroundJob

REST_MS = 250  # between two measurements of a run that is moving


class QualityModel(QObject):
    found_reference = Signal(object, object)  # a ReferenceFront, or else perhaps an ideal point
    measured = Signal()  # `curve` is new
    failed = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.curve = np.zeros((0, 2))  # rows of (move, quality)
        self._quality_curve: QualityCurve | None = None
        self._problem: Problem | None = None
        self._waiting: Snapshot | None = None
        self._latest: Snapshot | None = None
        self._finder, self._measurer = BackgroundJob(self), BackgroundJob(self)
        self._finder.done.connect(self._take_scorer)
        self._measurer.done.connect(self._take_curve)
        for job in (self._finder, self._measurer):
            job.failed.connect(self.failed)
        self._given: ReferenceFront | None = None
        self._format_1 = False
        self._find_soon = QTimer(self, singleShot=True)
        self._find_soon.timeout.connect(self._find)
        self._rest = QTimer(self, singleShot=True)
        self._rest.timeout.connect(self._measure)

    @property
    def scorer(self) -> Scorer | None:
        """It is None until the reference set has been found."""
        return None if self._quality_curve is None else self._quality_curve.scorer

    @property
    def moves(self) -> int:
        return 1 if self._latest is None else self._latest.moves

    @property
    def is_idle(self) -> bool:
        busy = self._find_soon.isActive() or self._finder.busy or self._measurer.busy
        return not busy and (self._waiting is None or self._quality_curve is None)

    def follow(self, snapshot: Snapshot, too_fast: bool = False) -> None:
        self._waiting = self._latest = snapshot
        if snapshot.problem is not self._problem:
            self._problem = snapshot.problem
            self.measure_against(None)
        if not (too_fast and self._rest.isActive()):
            self._measure()

    def measure_against(self, given: ReferenceFront | None) -> None:
        """Use a user's reference set, or else the problem's own."""
        self._given = given
        self._quality_curve, self._waiting = None, self._latest
        self._measurer.cancel()
        self._take_curve(np.zeros((0, 2)))
        self.found_reference.emit(given, None)
        self._finder.cancel()
        self._find_soon.start(max(0, self._find_soon.remainingTime()))

    def use_format_1_scale(self, wanted: bool) -> None:
        if wanted != self._format_1:
            self._format_1 = wanted
            self.measure_against(self._given)

    def postpone(self, milliseconds: int) -> None:
        """Finding a reference loads heavy libraries, which can wait until the window is up."""
        self._find_soon.start(milliseconds)

    def _find(self) -> None:
        problem, given = self._problem, self._given
        assert problem is not None
        find = format_1_scorer if self._format_1 else find_scorer
        self._finder.start(lambda cancelled: find(problem, cancelled, given))

    def _take_scorer(self, scorer: Scorer) -> None:
        self._quality_curve = QualityCurve(scorer)
        self.found_reference.emit(scorer.reference, scorer.bound)
        if not self._rest.isActive():
            self._measure()

    def _measure(self) -> None:
        quality_curve, snapshot = self._quality_curve, self._waiting
        if quality_curve is not None and snapshot is not None and not self._measurer.busy:
            self._waiting = None
            arguments = snapshot.checkpoints, snapshot.move, snapshot.front
            self._measurer.start(lambda cancelled: quality_curve.curve(*arguments, cancelled))

    def _take_curve(self, curve: Matrix) -> None:
        self.curve = curve
        self.measured.emit()
        if self._quality_curve is not None:
            self._rest.start(REST_MS)
