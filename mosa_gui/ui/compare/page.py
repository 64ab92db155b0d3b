"""The Compare tab. It arranges the builder and the results, and runs studies in the background."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QProgressBar, QStackedWidget, QWidget

from mosa_gui.analysis.studies.experiment import Experiment
from mosa_gui.analysis.studies.experiment_files import examples, read_experiment, write_experiment
from mosa_gui.analysis.studies.exports import export, export_all
from mosa_gui.analysis.studies.folder import Folder, experiment_in, study_folder
from mosa_gui.analysis.studies.results import Results
from mosa_gui.analysis.studies.runner import Progress
from mosa_gui.analysis.studies.study import run_study
from mosa_gui.analysis.studies.verdicts import Verdict, verdict
from mosa_gui.errors import InputError
from mosa_gui.figures import counted
from mosa_gui.files.sources import Source
from mosa_gui.setups.setup import Setup
from mosa_gui.setups.user_code import NeedsApproval, approve
from mosa_gui.ui.compare.builder import Builder
from mosa_gui.ui.compare.files_menu import ExportMenu, OpenMenu, SaveMenu
from mosa_gui.ui.compare.results_view import ResultsView
from mosa_gui.ui.consent import asks_to_run
from mosa_gui.ui.kit.banner import Banner
from mosa_gui.ui.kit.card import Card
from mosa_gui.ui.kit.controls import Button, Readout, column, described, label, row
from mosa_gui.ui.kit.errand import Cancelled, Errand
from mosa_gui.ui.kit.theme import theme, themes

FIRST_STUDY = "annealing"
INVITATION = (
    "One run can be lucky. A study runs each variant with many seeds at the same budget, "
    "and tests which differences are more than chance.\n\nPress Run study, or Space."
)


class ComparePage(QWidget):
    open_run = Signal(object)  # the Setup that replays one run
    finished = Signal(object)  # the Results, once they are on screen
    _progressed = Signal(object, object)

    def __init__(self) -> None:
        super().__init__()
        self.folder: Path | None = None  # where runs are kept, if anywhere
        self._study, self._writing = Errand(self), Errand(self)
        self.banner, self.builder, self.view = Banner(), Builder(), ResultsView()
        self.opener, self.saver, self.exporter = OpenMenu(), SaveMenu(), ExportMenu()
        self.runner = Button(
            "",
            "Run the study on every core, or cancel it (Space)",
            self.toggle_play,
            role="primary",
        )
        self.bar = described(QProgressBar(), "Progress", "How many runs have finished.")
        self.status = Readout()
        self._arrange()
        self._connect()
        self.load(read_experiment(examples()[FIRST_STUDY]))

    def _arrange(self) -> None:
        self.bar.setTextVisible(False)
        policy = self.bar.sizePolicy()
        policy.setRetainSizeWhenHidden(True)  # or Cancel would move from under the pointer
        self.bar.setSizePolicy(policy)
        self._side = Card("Study")
        self._side.add_tools(self.opener, self.saver)
        self._side.add(self.builder, 1)
        self._side.add(column(self.runner, self.bar, self.status, gap=4))
        self.view.add_tools(self.exporter)
        self.invitation = label(INVITATION, "muted", wrap=True)
        self.invitation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._empty = Card("Results")
        self._empty.add(self.invitation, 1)
        self._stack = QStackedWidget()
        self._stack.addWidget(self._empty)
        self._stack.addWidget(self.view)
        layout = column(self.banner, row(self._side, self._stack), margin=6)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self._restyle()

    def _connect(self) -> None:
        themes().changed.connect(self._restyle)
        self.builder.told.connect(self.banner.tell)
        self.view.open_run.connect(self.open_run)
        self.opener.chosen.connect(self.open_experiment)
        self.saver.experiment_to.connect(self._save)
        self.saver.runs_to.connect(self._keep_runs_in)
        self.exporter.chosen.connect(self._export)
        self._progressed.connect(self._show_progress)
        self._study.done.connect(self._finish)
        self._study.failed.connect(self._fail)
        self._writing.done.connect(self.banner.tell)
        self._writing.failed.connect(self._complain)

    def _restyle(self) -> None:
        self._side.setFixedWidth(theme().px(310))
        self.bar.setFixedHeight(theme().px(8))

    @property
    def results(self) -> Results | None:
        return self.view.results

    @property
    def verdict(self) -> Verdict | None:
        """The tests and conclusions on screen."""
        return self.view.verdict

    @property
    def running(self) -> bool:
        return self._study.busy

    def load(self, experiment: Experiment) -> None:
        """Show an experiment, ready to run."""
        self._study.cancel()
        self.folder = None
        self.banner.hide()
        self.builder.put(experiment)
        self.view.clear()
        self._stack.setCurrentWidget(self._empty)
        self._show_state("")

    def open_experiment(self, path: Path) -> None:
        """Open a TOML file, or a study's folder, whose results appear if it is complete."""
        folder = study_folder(path)
        try:
            experiment = experiment_in(folder) if folder else read_experiment(path)
        except InputError as error:
            self._complain(error)
            return
        self.load(experiment)
        if folder is not None:
            self.folder = folder
            self._study.start(partial(self._reopen, experiment, folder))
            self._show_state("Opening")

    def set_current_setup(self, setup: Setup) -> None:
        self.builder.set_current_setup(setup)

    def toggle_play(self) -> None:
        if self.running:
            self._study.cancel()
            self._show_state("Cancelled." + " Finished runs are kept." * (self.folder is not None))
            return
        self.banner.hide()
        try:
            experiment = self._experiment()
        except InputError as error:
            self._complain(error)
            return
        self._study.start(partial(self._conduct, experiment, self.folder))
        self._show_state("Starting")

    def stop(self) -> None:
        self._study.stop()
        self._writing.stop()
        self.view.stop()

    def _experiment(self) -> Experiment:
        self.runner.setFocus()  # makes a cell that is being edited give up its text
        experiment = self.builder.experiment()
        return replace(experiment, indicator=self.verdict.indicator) if self.verdict else experiment

    def _conduct(
        self, experiment: Experiment, folder: Path | None, cancelled: Cancelled, report: bool = True
    ) -> tuple[Results, Verdict]:
        """This and `_reopen` run in the background, and touch no widget."""
        progress = partial(self._progressed.emit, cancelled)
        results = run_study(experiment, out=folder, progress=progress, cancelled=cancelled)
        tests = verdict(results)
        if folder is not None and report:
            export_all(results, tests, folder)
        return results, tests

    def _reopen(self, experiment: Experiment, folder: Path, cancelled: Cancelled) -> object:
        if missing := Folder(folder, experiment).missing():
            return f"This study lacks {missing:,} of its {counted(experiment.size, 'run')}."
        return self._conduct(experiment, folder, cancelled, report=False)

    def _show_state(self, words: str) -> None:
        self.runner.setText("Cancel" if self.running else "Run study")
        self.runner.setAccessibleName(self.runner.text())
        self.runner.show_icon("stop" if self.running else "play")
        self.builder.setEnabled(not self.running)
        self.invitation.setText("The results will appear here." if self.running else INVITATION)
        self.bar.reset()
        self.bar.setVisible(self.running)
        self.status.say(words or (f"Runs are kept in {self.folder}" if self.folder else ""))

    def _show_progress(self, cancelled: Cancelled, progress: Progress) -> None:
        if self.running and not cancelled():
            self.bar.setRange(0, progress.total)
            self.bar.setValue(progress.done)
            words = f"{progress.doing}: {progress.done:,} of {progress.total:,}"
            self.status.say(", ".join(filter(None, (words, progress.remark()))))

    def _finish(self, outcome: tuple[Results, Verdict] | str) -> None:
        self._show_state("")
        if isinstance(outcome, str):
            self.banner.tell(outcome, ("Resume", self.toggle_play))
            return
        results, tests = outcome
        self.view.put(results, tests)
        self._stack.setCurrentWidget(self.view)
        if failures := results.failures():
            count = counted(len(failures), "run")
            self.banner.warn(f"{count} failed, as the Runs tab shows. {failures[0].failure[:300]}")
        elif results.warnings:
            self.banner.tell(" ".join(results.warnings[:3]))
        self.finished.emit(results)

    def _fail(self, error: Exception) -> None:
        self._show_state("")
        self._complain(error)

    def _complain(self, error: Exception) -> None:
        if isinstance(error, NeedsApproval):
            words = f"This study would run {error.source.name}, which is a Python program."
            self.banner.warn(words, ("Read it first…", partial(self._review, error.source)))
            return
        remedy = None
        if isinstance(error, InputError) and error.key == "folder":
            remedy = ("Run without the folder", self._run_without_folder)
        kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
        self.banner.warn(f"{kind}{error}", remedy)

    def _review(self, source: Source) -> None:
        if asks_to_run(self, source):
            approve(source)
            self.toggle_play()

    def _run_without_folder(self) -> None:
        self.folder = None
        self.toggle_play()

    def _keep_runs_in(self, folder: Path) -> None:
        self.folder = folder
        self.banner.tell(f"The next time that you run the study, it will be kept in {folder}.")

    def _save(self, path: Path) -> None:
        try:
            write_experiment(path, self._experiment())
        except InputError as error:
            self._complain(error)
        else:
            self.banner.tell(f"Saved {path}.")

    def _export(self, kind: str, path: Path) -> None:
        results, tests = self.results, self.verdict
        assert results is not None
        assert tests is not None

        def write(_: Cancelled) -> str:
            export(kind, results, tests, path)
            return f"Saved {path}."

        self._writing.start(write)
