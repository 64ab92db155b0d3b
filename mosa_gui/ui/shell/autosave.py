"""Keep a copy of the work on screen, in case the window ends without a save."""

import hashlib
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from functools import partial
from pathlib import Path
from uuid import uuid4

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from mosa_gui.engine.problem import listed
from mosa_gui.errors import InputError
from mosa_gui.files.kept_work import (
    KeptWork,
    UnsavedWork,
    WorkKind,
    drop_oldest,
    kept_folder,
    kept_work,
)
from mosa_gui.paths import data_folder
from mosa_gui.runs.run_contents import RunContents, contents_of
from mosa_gui.runs.saved import write_run
from mosa_gui.runs.snapshot import Snapshot
from mosa_gui.setups.loading import sources_of
from mosa_gui.setups.plain_names import plain_name
from mosa_gui.setups.resolve import ResolvedSetup
from mosa_gui.setups.setup_files import open_named
from mosa_gui.ui.model.controller import Controller
from mosa_gui.ui.model.preferences import MOST_RECENT
from mosa_gui.ui.model.services import Services
from mosa_gui.ui.widgets.background_job import BackgroundJob

log = logging.getLogger(__name__)
EVERY_MS = 20_000
AFTER_CRASH = "mosa-gui did not close properly last time. Its run was saved automatically."
FROM_LAST_TIME = "Kept from last time:"
OFFERS = (AFTER_CRASH, FROM_LAST_TIME)  # how an offer begins
PHRASES = {
    WorkKind.OWN_PROBLEM: "your run on {}",
    WorkKind.SHORTLIST: "your choices on Decide",
    WorkKind.STUDY: "the study “{}”",
    WorkKind.VARIANTS: "your variants on Compare",
}


class Autosave(QObject):
    """Each window's run has a file of its own, locked. A file without a live lock marks a crash.

    The pages' work, and the run at a quit, go to the folder of `files.kept_work`.
    """

    reopen_wanted = Signal(object)  # a list of KeptWork

    def __init__(self, services: Services, controller: Controller) -> None:
        super().__init__(services)
        self._services, self._controller = services, controller
        self.path = data_folder() / "autosave" / f"{uuid4().hex}.mosa"
        self._lock = _lock_of(self.path)
        self._saved: object = None  # the state of the run in `path`
        self._in_file: KeptWork | None = None  # and the name that it would be kept under
        self._pieces: dict[object, tuple[KeptWork, object]] = {}  # by key, with the state written
        self._writer = self._new_writer()
        self._timer = QTimer(self, interval=EVERY_MS)
        self._timer.timeout.connect(self.save)
        self._started = self._warned = self._run_is_kept = False

    def _new_writer(self) -> BackgroundJob:
        writer = BackgroundJob(self)
        writer.failed.connect(self._warn)
        return writer

    def start(self) -> None:
        self._started = True
        try:
            _make_kept_folder()
            with _in_data_folder():
                self.path.parent.mkdir(exist_ok=True)
                self._offer()
        except InputError as error:
            self._warn(error)
            return
        self._lock.tryLock(0)
        self._timer.start()

    def _offer(self) -> None:
        recovered = _recover(self.path.parent)
        for path in recovered:
            self._services.preferences.note_recent([path])
        latest = {one.kind: one for one in reversed(kept_work()) if one.take_offer()}
        phrases = [words.format(latest[k].title) for k, words in PHRASES.items() if k in latest]
        sentences = [f"{FROM_LAST_TIME} {listed(phrases)}."] if phrases else []
        pieces = list(latest.values())
        if recovered:
            sentences.insert(0, AFTER_CRASH)
            pieces.append(KeptWork.new(WorkKind.RUN, "")._replace(path=recovered[-1]))
        if pieces:
            words = " ".join([*sentences, "File → Open recent has it too."])
            self._services.tell(words, ("Reopen", partial(self.reopen_wanted.emit, pieces)))

    def save(self) -> None:
        snapshot = self._controller.snapshot
        if self._writer.busy:
            return
        if _state_of(snapshot) != self._saved and _is_worth_keeping(snapshot):
            read = partial(contents_of, probes=False)
            self._controller.read(read, partial(self._save_with, _state_of(snapshot)))
        else:
            self._start_writing()

    def _save_with(self, state: object, run: RunContents) -> None:
        self._start_writing(partial(self._write_run, run, state))

    def _start_writing(self, *for_run: Callable[[], None]) -> None:
        if not self._writer.busy and (writes := [*for_run, *self._writes_for_pages()]):
            self._writer.start(lambda _: _try_each(writes))

    def _write_run(self, run: RunContents, state: object) -> None:
        name = _name_for(run.first)
        self._set_aside_own_problem(unless=name.tag)
        write_run(self.path, run)
        self._saved, self._in_file = state, name

    def _set_aside_own_problem(self, unless: str = "") -> None:
        """A problem of the user's own is never written over by a run on another."""
        old = self._in_file
        if old is not None and old.kind is WorkKind.OWN_PROBLEM and old.tag != unless:
            with suppress(OSError):
                self.path.replace(old.path)
            self._in_file = None

    def _writes_for_pages(self) -> list[Callable[[], None]]:
        unsaved = [work for page in self._services.pages.built() for work in page.unsaved_work()]
        known = self._pieces
        for key in known.keys() - {work.key for work in unsaved}:
            known.pop(key)[0].take_offer()  # it stays in the menu, but is no longer on screen
        return [
            partial(self._write_piece, work)
            for work in unsaved
            if work.key not in known or known[work.key][1] != work.state
        ]

    def _write_piece(self, work: UnsavedWork) -> None:
        new = KeptWork.new(work.kind, work.title), None
        kept, _ = self._pieces.setdefault(work.key, new)
        _make_kept_folder()
        work.write(kept.path)
        self._pieces[work.key] = kept, work.state
        kept.offer_at_next_start()

    def _warn(self, error: Exception) -> None:
        """Say it once. Saving is still tried, since the user may make room."""
        if not self._warned:
            self._services.warn(f"Your work cannot be saved automatically. {error}")
        self._warned = True

    def keep_before_quitting(self) -> None:
        """Write everything now. If this raises an InputError, the window can go on as before."""
        if not self._started:
            return
        self._writer.stop()
        self._controller.final_history()
        try:
            for write in (*self._writes_for_pages(), self._keep_last_run):
                write()
        except InputError:
            self._writer = self._new_writer()
            self._controller.take_history_back()
            raise

    def finish(self) -> None:
        """Keep what can be kept, once the pages have stopped."""
        if not self._started:
            return
        self._started = False
        self._timer.stop()
        self._writer.stop()
        try:
            _try_each([*self._writes_for_pages(), self._keep_last_run])
        except InputError as error:
            log.warning("Not all of the work was kept: %s", error)
        else:
            drop_oldest()
        finally:
            self._lock.unlock()

    def _keep_last_run(self) -> None:
        """If this fails the autosave stays, and the next start offers it as after a crash."""
        if self._run_is_kept:
            return
        tag = ""
        if _is_worth_keeping(self._controller.snapshot):
            run = contents_of(self._controller.final_history(), probes=False)
            kept = _name_for(run.first)
            _make_kept_folder()
            write_run(kept.path, run)
            if kept.kind is WorkKind.OWN_PROBLEM:
                kept.offer_at_next_start()
            tag = kept.tag
        self._set_aside_own_problem(unless=tag)
        with suppress(OSError):
            self.path.unlink(missing_ok=True)
        self._run_is_kept = True


@contextmanager
def _in_data_folder() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot write in {data_folder()}: {error.strerror}.") from error


def _make_kept_folder() -> None:
    """There may have been no room for it at the start."""
    with _in_data_folder():
        kept_folder().mkdir(parents=True, exist_ok=True)


def _try_each(writes: list[Callable[[], None]]) -> None:
    errors = []
    for write in writes:
        try:
            write()
        except InputError as error:
            errors.append(error)
    if errors:
        raise errors[0]


def _state_of(snapshot: Snapshot) -> object:
    return snapshot.first, snapshot.changes, snapshot.move


def _is_worth_keeping(snapshot: Snapshot) -> bool:
    return snapshot.reached > 0 or snapshot.first.setup != open_named("opening")


def _name_for(resolved: ResolvedSetup) -> KeptWork:
    title = plain_name("problem", resolved.values["problem"])
    texts = [source.text for source in sources_of(resolved.problem)]
    if isinstance(resolved.values["problem"], str) and "problem.edits" not in resolved.setup:
        return KeptWork.new(WorkKind.RUN, title)
    tag = hashlib.sha256(repr(texts or title).encode()).hexdigest()[:6]
    return KeptWork.new(WorkKind.OWN_PROBLEM, title, tag)


def _recover(autosaves: Path) -> list[Path]:
    """Move what crashed windows left to where no quit writes over it. The latest comes last."""
    folder, recovered = data_folder() / "recovered", []
    for stem in {path.stem for kind in ("*.mosa", "*.lock") for path in autosaves.glob(kind)}:
        left = autosaves / f"{stem}.mosa"
        lock = _lock_of(left)
        if lock.tryLock(0):  # which also keeps out a second copy that is starting now
            with suppress(FileNotFoundError):
                saved = datetime.fromtimestamp(left.stat().st_mtime)
                folder.mkdir(exist_ok=True)
                name = f"Recovered {saved:%Y-%m-%d %H.%M.%S} {stem[:4]}.mosa"
                recovered.append(left.replace(folder / name))
            lock.unlock()
    for old in sorted(folder.glob("Recovered *.mosa"))[:-MOST_RECENT]:
        if old not in recovered:
            old.unlink(missing_ok=True)
    return sorted(recovered)


def _lock_of(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its process has gone, however old it is
    return lock
