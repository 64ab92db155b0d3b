"""The solutions within the bounds, a row each. The current row is the choice."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from mosa_gui.choosing.choice_state import ChoiceState
from mosa_gui.number_text import format_number
from mosa_gui.ui.pages.decide.model import DecideModel
from mosa_gui.ui.widgets.controls import described
from mosa_gui.ui.widgets.theme import theme, themes

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class _Rows(QAbstractTableModel):
    decision: ChoiceState
    rows = np.zeros(0, np.int64)
    headings: tuple[str, ...] = ()
    titles: tuple[str, ...] = ()  # the headings as they are drawn

    def put(self, decision: ChoiceState, column: int, descending: bool) -> None:
        names = [objective.name for objective in decision.options.problem.objectives]
        headings, rows = ("No.", *names, "Shortfall", "Notes"), decision.remaining
        noted = [r for r in (decision.compromise, decision.options.knee) if r is not None]
        plain = ~np.isin(rows, [*noted, *decision.shortlist])
        keys = [rows, *decision.options.values[rows].T, decision.shortfalls[rows], plain]
        rows = rows[np.argsort(keys[column], kind="stable")][:: -1 if descending else 1]
        if headings == self.headings and len(rows) == len(self.rows):
            self.decision, self.rows = decision, rows
        else:
            self.beginResetModel()
            self.decision, self.rows, self.headings = decision, rows, headings
            if len(self.titles) != len(headings):
                self.titles = headings
            self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole and index.column() < len(self.headings) - 1:
            return RIGHT
        if role != Role.DisplayRole:
            return None
        decision, row, column = self.decision, int(self.rows[index.row()]), index.column()
        if column == 0:
            return f"{'★ ' * (row == decision.choice)}#{row + 1}"
        if column <= len(decision.bounds):
            return format_number(decision.options.values[row, column - 1], 5)
        if column == len(decision.bounds) + 1:
            return format_number(decision.shortfalls[row], 3)
        return "  " + ", ".join(decision.remarks(row))

    def headerData(self, section: int, side: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole or side != Qt.Orientation.Horizontal:
            return None
        return self.titles[section]


def _in_two_lines(heading: str) -> str:
    """Break a heading at the space that is nearest to its middle."""
    spaces = [place for place, letter in enumerate(heading) if letter == " "]
    if not spaces:
        return heading
    place = min(spaces, key=lambda place: abs(2 * place - len(heading)))
    return f"{heading[:place]}\n{heading[place + 1 :]}"


class AlternativesTable(QTableView):
    """Enter, or a click on its heading, sorts by the current column."""

    def __init__(self, decide_model: DecideModel) -> None:
        super().__init__()
        tip = "Up and Down choose. Enter, or a click on a heading, sorts by that column."
        described(self, "The solutions within the bounds", tip)
        self.decide_model, self.listed, self._drawing = decide_model, _Rows(self), False
        self.setModel(self.listed)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        header.setSortIndicatorShown(True)
        header.setSortIndicator(0, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(self.draw)
        themes().changed.connect(self._fit)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()

    def _fit(self) -> None:
        """Long headings take two lines, rather than push the last columns out of sight."""
        self.verticalHeader().setDefaultSectionSize(theme().px(22))
        headings, header = self.listed.headings, self.horizontalHeader()
        plain = sum(self._widths(headings))
        wrapped = tuple(map(_in_two_lines, headings))
        # Whether the scroll bar shows depends on the headings, so always leave room for it.
        room = self.maximumViewportSize().width() - self.verticalScrollBar().sizeHint().width()
        wraps = plain > max(room, sum(self._widths(wrapped)))
        self.listed.titles = wrapped if wraps else headings
        for column, width in enumerate(self._widths(self.listed.titles)):
            self.setColumnWidth(column, width)
        header.setFixedHeight(self.fontMetrics().height() * (1 + wraps) + theme().px(8))

    def _widths(self, titles: tuple[str, ...]) -> list[int]:
        px, metrics = theme().px, self.fontMetrics()
        notes = metrics.horizontalAdvance("  best compromise") + px(12)
        widths = [metrics.size(0, title).width() + px(26) for title in titles[:-1]]
        return [*(min(max(width, px(72)), px(220)) for width in widths), notes]

    def draw(self) -> None:
        decision, header = self.decide_model.decision, self.horizontalHeader()
        headings = self.listed.headings
        column = min(header.sortIndicatorSection(), len(decision.bounds) + 2)
        current = max(0, self.currentIndex().column())
        self._drawing = True
        self.listed.put(
            decision, column, header.sortIndicatorOrder() != Qt.SortOrder.AscendingOrder
        )
        places = np.flatnonzero(self.listed.rows == decision.choice)
        self.setCurrentIndex(self.listed.index(int(places[0]), current) if len(places) else ROOT)
        self.scrollTo(self.currentIndex())
        self._drawing = False
        if headings != self.listed.headings:
            self._fit()
        self.viewport().update()

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if current.isValid() and not self._drawing:
            row = int(self.listed.rows[current.row()])
            if row != self.decide_model.decision.choice:
                self.decide_model.choose(row, "walk")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
            return
        header, column = self.horizontalHeader(), max(0, self.currentIndex().column())
        rising = header.sortIndicatorOrder() == Qt.SortOrder.AscendingOrder
        flip = rising and header.sortIndicatorSection() == column
        header.setSortIndicator(column, Qt.SortOrder(int(flip)))
