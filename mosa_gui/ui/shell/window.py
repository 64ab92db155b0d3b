"""The main window, which only arranges pages."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QContextMenuEvent, QCursor, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QSizePolicy, QTabBar, QWidget

from mosa_gui.errors import InputError
from mosa_gui.runs.history import History
from mosa_gui.ui.model.page import Page, PageName
from mosa_gui.ui.model.services import Services
from mosa_gui.ui.pages.run.page import RunPage
from mosa_gui.ui.shell.autosave import Autosave
from mosa_gui.ui.shell.exporting import Exporter
from mosa_gui.ui.shell.garbage import GarbageCollector
from mosa_gui.ui.shell.menus import Menus
from mosa_gui.ui.shell.not_kept_question import NotKeptQuestion
from mosa_gui.ui.shell.opening import Opener
from mosa_gui.ui.shell.reopening import reopen
from mosa_gui.ui.shell.saving import Saver
from mosa_gui.ui.shell.theme_chooser import ThemeChooser
from mosa_gui.ui.widgets.background_job import BackgroundJob
from mosa_gui.ui.widgets.controls import STRETCH, column, described, row, splitter, toggle
from mosa_gui.ui.widgets.definitions import HoverDefinitions
from mosa_gui.ui.widgets.figure_export import figure_around
from mosa_gui.ui.widgets.shortcut_routing import ShortcutRouter

if TYPE_CHECKING:
    from mosa_gui.ui.lessons.panel import LessonPanel
    from mosa_gui.ui.pages.compare.page import ComparePage


class MainWindow(QWidget):
    def __init__(self, history: History, size: tuple[int, int], dark: bool | None = None) -> None:
        super().__init__()
        self.destroyed.connect(lambda: GarbageCollector.note_window_gone())
        self.setWindowTitle("mosa-gui")
        self.setMinimumSize(900, 560)
        self.resize(*size)
        self.theme_chooser = ThemeChooser(self)
        self.theme_chooser.dark = dark
        self.services = services = Services(self, self._build_page)
        self.banner, self.pages, self.run = services.banner, services.pages, RunPage(history)
        self.pages.page(PageName.RUN)
        self.opener = Opener(services, self.run, self.open_lesson, self._open_experiment)
        self.saver, self.exporter = (
            Saver(services, self.run.controller),
            Exporter(services, self.run),
        )
        self.autosave = Autosave(services, self.run.controller)
        self.tabs = described(QTabBar(drawBase=False), "Pages", "Ctrl+1, Ctrl+2 and so on")
        self.tabs.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for name in PageName:
            self.tabs.addTab(name)
        self.body = splitter(Qt.Orientation.Horizontal, {self.pages: 1})
        self.lessons_button = toggle(
            "Lessons", "Learn the subject step by step (F2)", icon="school"
        )
        self._lessons: LessonPanel | None = None
        self.menus = Menus(
            services, self.run, self.opener, self.saver, self.exporter, self.theme_chooser
        )
        self.menus.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        layout = column(
            row(self.menus, STRETCH, self.tabs, STRETCH, self.lessons_button),
            self.banner,
            self.body,
            gap=4,
        )
        layout.setContentsMargins(6, 0, 6, 4)
        layout.setStretch(2, 1)
        self.setLayout(layout)
        self._connect()
        ShortcutRouter(self, self._in_lesson)
        HoverDefinitions(self)
        self.setAcceptDrops(True)
        self.theme_chooser.apply()  # last: unstyled widgets are quicker to arrange
        self.run.setFocus()

    def _connect(self) -> None:
        self.tabs.currentChanged.connect(self._choose_tab)
        self.pages.turned.connect(self._page_turned)
        self.lessons_button.toggled.connect(self._show_lessons)
        self.run.failed.connect(self.services.report)
        self.services.save_wanted.connect(self.saver.choose_run)
        self.autosave.reopen_wanted.connect(partial(reopen, self.services, self.opener))
        self.menus.projector_wanted.connect(self.set_projecting)
        self.menus.enlarge_wanted.connect(self.enlarge)
        self.menus.lessons_wanted.connect(self.lessons_button.click)
        self.menus.clicker_pressed.connect(self._follow_clicker)
        welcome, verdict = self.run.story.welcome, self.run.story.verdict
        welcome.lesson_wanted.connect(self._open_first_lesson)
        welcome.file_wanted.connect(self.opener.choose)
        welcome.paste_wanted.connect(self.opener.paste)
        welcome.formulas_wanted.connect(self.opener.edit_formulas)
        verdict.decide_wanted.connect(partial(self.show_page, PageName.DECIDE))

    def _build_page(self, name: PageName) -> Page:
        """The pages other than Run are imported late, to keep the start quick."""
        match name:
            case PageName.RUN:
                return self.run
            case PageName.CHAIN:
                from mosa_gui.ui.pages.chain.page import ChainPage

                chain = ChainPage()
                chain.failed.connect(self.services.report)
                return chain
            case PageName.COMPARE:
                from mosa_gui.ui.pages.compare.page import ComparePage

                compare = ComparePage()
                compare.open_run.connect(self.opener.open_setup)
                return compare
            case PageName.DECIDE:
                from mosa_gui.ui.pages.decide.page import DecidePage

                return DecidePage(self.run.controller, self.services, self.run.quality_model)
            case PageName.PAPERS:
                from mosa_gui.ui.pages.papers.page import PapersPage

                papers = PapersPage()
                papers.open_run.connect(self.opener.open_setup)
                return papers

    @property
    def lessons(self) -> "LessonPanel":
        if self._lessons is None:
            from mosa_gui.ui.lessons.panel import LessonPanel

            self._lessons = LessonPanel(self.services, self.run.controller)
            self._lessons.glossary_wanted.connect(self.menus.show_glossary)
            self._lessons.lesson_opened.connect(partial(self.lessons_button.setChecked, True))
            self.body.insertWidget(0, self._lessons)
            self.body.setStretchFactor(0, 0)
        return self._lessons

    def _show_lessons(self, shown: bool) -> None:
        self.lessons.setVisible(shown)

    def open_lesson(self, lesson: str | Path) -> None:
        """Open a built-in lesson by its name, or a lesson's file."""
        self.lessons.open(lesson)

    def _open_first_lesson(self) -> None:
        from mosa_gui.lessons.catalogue import lessons

        self.open_lesson(next(iter(lessons())))

    def _in_lesson(self) -> bool:
        return self._lessons is not None and self._lessons.shows_step

    def _follow_clicker(self, steps: int) -> None:
        if self._in_lesson():
            self.lessons.turn_step(steps)
        elif self.pages.current_name == PageName.RUN:
            (self.run.controller.step if steps > 0 else self.run.controller.back)()

    def _open_experiment(self, path: Path) -> None:
        cast("ComparePage", self.show_page(PageName.COMPARE)).open_experiment(path)

    def show_page(self, name: PageName) -> Page:
        return self.services.show_page(name)

    def _choose_tab(self, place: int) -> None:
        in_tabs = self.tabs.hasFocus()
        self.show_page(list(PageName)[place])
        if in_tabs:
            self.tabs.setFocus()

    def _page_turned(self, name: PageName) -> None:
        self.pages.current.setFocus()
        self.tabs.setCurrentIndex(list(PageName).index(name))
        if name != PageName.RUN:
            self.run.controller.pause()
            self.opener.forget_reading()
        if name == PageName.COMPARE:
            resolved = self.run.controller.snapshot.resolved
            cast("ComparePage", self.pages.current).set_current_setup(resolved)
        for action in self.menus.run_only:
            action.setEnabled(name == PageName.RUN)

    @property
    def is_idle(self) -> bool:
        """Neither a lesson nor a page is waiting for work in the background."""
        lesson_is_idle = self._lessons is None or self._lessons.is_idle
        return lesson_is_idle and all(page.is_idle for page in self.pages.built())

    def stop(self) -> None:
        """End every thread. Destroying one that still runs would abort the program."""
        jobs = self.findChildren(BackgroundJob)
        for job in jobs:
            job.cancel()
        if self._lessons is not None:
            self._lessons.stop()
        for page in self.pages.built():
            page.stop()
        for job in jobs:
            job.stop()
        self.autosave.finish()

    def set_projecting(self, projecting: bool) -> None:
        """Fill the screen with large type. The setup and the quality make way for it."""
        self.theme_chooser.projector = projecting
        lesser, hidden = {"quality"}, self.run.view.state.hidden
        hidden = hidden | lesser if projecting else hidden - lesser
        self.run.view.change(projector=projecting, setup=not projecting, hidden=hidden)
        state, full = self.windowState(), Qt.WindowState.WindowFullScreen
        self.setWindowState(state | full if projecting else state & ~full)
        self.theme_chooser.apply()

    def enlarge(self) -> None:
        """Enlarge the view that has the keyboard or the pointer, or else the largest."""
        near = (self.focusWidget(), self.childAt(self.mapFromGlobal(QCursor.pos())))
        views = self.exporter.views()
        if views:
            self.pages.enlarger.toggle(
                next((v for v in map(figure_around, near) if v in views), None) or views[0]
            )

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if (view := figure_around(self.childAt(event.pos()))) is not None:
            menu = self.exporter.menu_for(view)
            menu.exec(event.globalPos())
            menu.deleteLater()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        self.opener.open(
            [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        )

    def close_without_asking(self) -> None:
        self.stop()
        self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        try:
            self.autosave.keep_before_quitting()
        except InputError as error:
            event.ignore()
            question = NotKeptQuestion(self, error)
            question.save.clicked.connect(self.saver.choose_run, Qt.ConnectionType.QueuedConnection)
            question.quit.clicked.connect(self.close_without_asking)
            question.open()
        else:
            self.stop()
            event.accept()
