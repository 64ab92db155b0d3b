"""Judges the setup and the finished run in the background, for the story panel."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from mosa_gui.arrays import Matrix
from mosa_gui.progress import Cancelled
from mosa_gui.quality.scorer import BoxScorer, Scorer
from mosa_gui.runs.snapshot import Snapshot
from mosa_gui.tuning.assessment import Assessment, assess
from mosa_gui.tuning.diagnoses import Diagnosis
from mosa_gui.tuning.frozen_run import run_frozen
from mosa_gui.tuning.temperature_check import temperature_fault
from mosa_gui.tuning.verdict import Heat, about_heat, about_result, grade
from mosa_gui.ui.widgets.background_job import BackgroundJob

PAUSE_MS = 150  # without a new run, so that a drag has the processor to itself
Subject = tuple[Snapshot, Scorer | None]


class WithoutHeat(NamedTuple):
    heat: Heat
    comparison: str  # "Without heat it reaches 86%."
    front: Matrix | None


class Assessor(QObject):
    changed = Signal()
    failed = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.fault: Diagnosis | None = None  # the setup is frozen or boiling
        self.grade = self.result = ""  # the start of the verdict, which is ready before the rest
        self.assessment: Assessment | None = None
        self.without_heat: WithoutHeat | None = None  # it may come long before the assessment
        self.has_failed = False
        self._checked: Snapshot | None = None
        self._subject: Subject | None = None
        self._jobs = [BackgroundJob(self) for _ in range(4)]
        self._checker, self._summariser, self._comparer, self._assessor = self._jobs
        self._comparer.done.connect(self._take_comparison)
        self._checker.done.connect(self._take_fault)
        self._summariser.done.connect(self._take_result)
        self._assessor.done.connect(self._take_assessment)
        for job in self._jobs:
            job.failed.connect(self._fail)
        self._pause = QTimer(self, interval=PAUSE_MS, singleShot=True)
        self._pause.timeout.connect(self._assess)
        self._check_soon = QTimer(self, singleShot=True)
        self._check_soon.timeout.connect(self._check)

    @property
    def is_idle(self) -> bool:
        waiting = self._pause.isActive() or self._check_soon.isActive()
        return not (waiting or any(job.busy for job in self._jobs))

    def check_setup(self, snapshot: Snapshot) -> None:
        if self._checked is None or snapshot.resolved is not self._checked.resolved:
            self._checked = snapshot
            self._checker.cancel()
            self._check_soon.start(max(0, self._check_soon.remainingTime()))

    def postpone(self, milliseconds: int) -> None:
        """The check calibrates a run, which would hold up the window's first painting."""
        self._check_soon.start(milliseconds)

    def _check(self) -> None:
        if (snapshot := self._checked) is not None:
            self._checker.start(lambda _: temperature_fault(snapshot.resolved, snapshot.backend))

    def follow(self, snapshot: Snapshot | None, scorer: Scorer | None, compiling: bool) -> None:
        """Take a finished run, or None if there is none to judge.

        A scorer may have to wait for the compiler. The run without heat need not.
        """
        subject = (snapshot, scorer) if snapshot and (scorer or compiling) else None
        if self._key(subject) == self._key(self._subject):
            return
        self._subject, self.grade, self.result = subject, "", ""
        self.assessment = self.without_heat = None
        self.has_failed = False
        self._pause.stop()
        for job in (self._summariser, self._comparer, self._assessor):
            job.cancel()
        if snapshot and scorer:
            self._summariser.start(
                lambda _: (grade(snapshot, scorer), about_result(snapshot, scorer))
            )
        if subject is not None:
            self._pause.start()
        self.changed.emit()

    def _key(self, subject: Subject | None) -> object:
        """Work that was begun on the slow engine starts again when the fast one arrives."""
        if subject is None:
            return None
        snapshot, scorer = subject
        backend = snapshot.backend if self.assessment is None else None
        return id(snapshot.first), tuple(map(id, snapshot.changes)), id(scorer), id(backend)

    def _assess(self) -> None:
        snapshot, scorer = self._subject or (None, None)
        if snapshot and scorer:
            self._assessor.start(partial(assess, snapshot, scorer))
        elif snapshot and not snapshot.problem.slow:
            self._comparer.start(partial(_compare_roughly, snapshot))

    def _take_comparison(self, without_heat: WithoutHeat) -> None:
        self.without_heat = without_heat
        self.changed.emit()

    def _take_fault(self, fault: Diagnosis | None) -> None:
        self.fault = fault
        self.changed.emit()

    def _take_result(self, opening: tuple[str, str]) -> None:
        self.grade, self.result = opening
        self.changed.emit()

    def _take_assessment(self, assessment: Assessment) -> None:
        self.result, self.assessment = assessment.result, assessment
        self._take_comparison(
            WithoutHeat(assessment.heat, assessment.comparison, assessment.frozen_front)
        )

    def _fail(self, error: Exception) -> None:
        self.has_failed = True
        self.changed.emit()
        self.failed.emit(error)

    def stop(self) -> None:
        self._pause.stop()
        self._check_soon.stop()
        for job in self._jobs:
            job.stop()


def _compare_roughly(snapshot: Snapshot, cancelled: Cancelled) -> WithoutHeat:
    frozen, scorer = run_frozen(snapshot, cancelled), BoxScorer(snapshot.problem, None, "")
    return WithoutHeat(*about_heat(snapshot, frozen, (), scorer), frozen.front)
