"""The engine's thread. It takes commands, and publishes frames for a timer to draw."""

import threading
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from time import perf_counter
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, QThread, Signal

from mosa_gui.runs.history import History
from mosa_gui.runs.player import Player
from mosa_gui.runs.snapshot import Snapshot, take_snapshot
from mosa_gui.setups.user_code import Interrupted, interruptible

PATIENCE = 0.15  # seconds before a long seek shows its progress
GIL_PAUSE = 0.004  # seconds that an interpreted run leaves the GIL to the window, after each slice


@dataclass(frozen=True, eq=False)
class Frame:
    snapshot: Snapshot
    playing: bool
    resting: bool
    replaced: bool  # this run has just taken the place of another, which Undo would bring back
    commands: int  # how many commands had been sent when this one was last carried out


class Command(NamedTuple):
    number: int
    action: Callable[[Player], Any]
    on_done: Callable[[Any], object] | None
    on_error: Callable[[Exception], object] | None
    replace_key: str
    run_at_shutdown: bool  # carried out even if the thread is told to stop first


class Worker(QThread):
    """Only this thread touches the player. Callbacks run on the GUI thread."""

    failed = Signal(object)
    published = Signal()  # a frame of a playing run, which can be drawn during the next slice
    _answered = Signal(object, object)

    def __init__(self, player: Player, parent: QObject) -> None:
        super().__init__(parent)
        self._player = player
        self._commands: deque[Command] = deque()
        self._wake = threading.Condition()
        self._stopping = False
        self.sent = self._done = self._executing = self._interrupted = 0  # numbers of commands
        self._frame: Frame | None = self._take_snapshot()
        self._stale = False
        self._commanded = perf_counter()
        self._answered.connect(self._call)

    def submit(
        self,
        action: Callable[[Player], Any],
        on_done: Callable[[Any], object] | None = None,
        on_error: Callable[[Exception], object] | None = None,
        replace_key: str = "",
        run_at_shutdown: bool = False,
    ) -> None:
        """Queue a command. It replaces the last one in the queue, if that has the same key."""
        with self._wake:
            if replace_key and self._commands and self._commands[-1].replace_key == replace_key:
                self._commands.pop()
            self.sent += 1
            self._commands.append(
                Command(self.sent, action, on_done, on_error, replace_key, run_at_shutdown)
            )
            self._wake.notify()

    def take_frame(self) -> Frame | None:
        """Return the newest frame, once."""
        with self._wake:
            frame, self._frame = self._frame, None
        return frame

    def stop(self) -> None:
        with self._wake:
            self._stopping = True
            self._wake.notify()
        self.wait()

    def restart(self) -> None:
        """Go on after `stop`, with the commands that were still waiting."""
        self._commands = deque(one for one in self._commands if not one.run_at_shutdown)
        self._stopping = False
        self.start()

    def history(self) -> History:
        """Hand over the run, once the thread has ended."""
        assert self.isFinished()
        return self._player.history

    def interrupt(self) -> None:
        """Give up the command in hand, if it is waiting for a user's slow code."""
        self._interrupted = self._executing

    @property
    def busy_for(self) -> float:
        """The seconds that the command in hand has taken so far."""
        return perf_counter() - self._commanded if self._executing else 0.0

    def run(self) -> None:
        pause: float | None = None
        while True:
            with self._wake:
                if pause != 0:
                    self._wake.wait_for(lambda: self._commands or self._stopping, pause)
                if self._stopping:
                    break
                command = self._commands.popleft() if self._commands else None
            with interruptible(lambda: self._stopping or 0 < self._executing == self._interrupted):
                pause = self._turn(command)
        for command in self._commands:
            if command.run_at_shutdown:
                self._execute(command)

    def _turn(self, command: Command | None) -> float | None:
        """Execute a command or do a slice of work. Return how long to wait, or None for ever."""
        player, pause = self._player, 0.0
        before = player.history.run.move, player.resting
        try:
            if command is not None:
                self._execute(command)
            if not self._commands:
                pause = player.work()
        except Exception as error:
            self._fail(error)
        self._stale |= command is not None or before != (player.history.run.move, player.resting)
        self._publish()
        if player.resting:
            return None
        return pause if player.history.run.compiled else max(pause, GIL_PAUSE)

    def _execute(self, command: Command) -> None:
        self._done, self._commanded = command.number, perf_counter()
        self._executing = command.number
        try:
            answer = command.action(self._player)
        except Exception as error:
            if command.on_error is None or isinstance(error, Interrupted):
                self._fail(error)
            else:
                self._answered.emit(command.on_error, error)
        else:
            if command.on_done is not None:
                self._answered.emit(command.on_done, answer)
        self._executing = 0

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, Interrupted):
            self.failed.emit(error)

    def _publish(self) -> None:
        """Picture the run when it comes to rest, and otherwise only as fast as frames are drawn."""
        player = self._player
        arriving = not player.playing and perf_counter() - self._commanded < PATIENCE
        if self._stale and (player.resting or (self._frame is None and not arriving)):
            try:
                frame = self._take_snapshot()
            except Exception as error:
                player.pause()
                self._fail(error)
                return
            with self._wake:
                self._frame, self._stale = frame, False
            if frame.playing:
                self.published.emit()

    def _take_snapshot(self) -> Frame:
        player = self._player
        snapshot = take_snapshot(player.history)
        replaced = player.was_tuned or (player.previous is not None and snapshot.reached == 0)
        return Frame(snapshot, player.playing, player.resting, replaced, self._done)

    def _call(self, callback: Callable[[Any], object], answer: Any) -> None:
        if not self._stopping:
            callback(answer)
