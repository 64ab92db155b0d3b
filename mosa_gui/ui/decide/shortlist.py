"""The shortlist side by side, each solution measured against the choice."""

from PySide6.QtWidgets import QScrollArea

from mosa_gui.analysis.deciding.decision import LONGEST_SHORTLIST
from mosa_gui.analysis.deciding.trading import difference, rate
from mosa_gui.ui.decide.desk import Desk
from mosa_gui.ui.decide.portrait import Portrait
from mosa_gui.ui.kit.card import Card
from mosa_gui.ui.kit.controls import Button, holding, label, row
from mosa_gui.ui.kit.theme import theme


class Entrant(Card):
    def __init__(self, desk: Desk) -> None:
        super().__init__("")
        self.desk, self.row = desk, 0
        self.choose = Button("Choose", "Make this the choice", self._choose, role="flat")
        self.remove = Button("", "Take this off the shortlist", self._remove, "close", "flat")
        self.add_tools(self.choose, self.remove)
        self.portrait = Portrait()
        self.values, self.rate = label(wrap=True), label(role="hint", wrap=True)
        self.values.setToolTip("In brackets: the change from the choice. ✓ is better and ✗ worse.")
        self.add(self.portrait, 1)
        self.add(self.rate)
        self.add(self.values)

    def _choose(self) -> None:
        self.desk.choose(self.row)

    def _remove(self) -> None:
        self.desk.toggle_listed(self.row)

    def draw(self, row: int) -> None:
        decision, self.row = self.desk.decision, row
        options, choice = decision.options, decision.choice
        lines = decision.written(row)
        words = "The choice. The others are measured against it." * (row == choice)
        if choice is not None and row != choice:
            lines = [f"{s} ({difference(options, choice, row, i)})" for i, s in enumerate(lines)]
            words = f"Against #{choice + 1}: {rate(options, choice, row)}"
        self.title.setText(f"{'★ ' * (row == choice)}#{row + 1}")
        self.setAccessibleName(f"Solution {row + 1}")
        self.note.say("" if row in options.front else "dominated")
        self.values.setText("\n".join(lines))
        self.rate.setText(words)
        self.portrait.draw(options, row, row == choice)
        self.portrait.setMinimumSize(theme().px(205), theme().px(85))


class Shortlist(QScrollArea):
    def __init__(self, desk: Desk) -> None:
        super().__init__(widgetResizable=True)
        self.desk = desk
        self.setAccessibleName("The shortlist")
        self.entrants = [Entrant(desk) for _ in range(LONGEST_SHORTLIST)]
        self._empty = label(
            "Choose a solution and press Shortlist. Then add another to compare.",
            "muted",
            wrap=True,
        )
        places = row(self._empty, *self.entrants)
        for place in range(places.count()):
            places.setStretch(place, 1)
        self.setWidget(holding(places))

    def draw(self) -> None:
        rows = self.desk.decision.shortlist
        self._empty.setVisible(not rows)
        for place, entrant in enumerate(self.entrants):
            entrant.setVisible(place < len(rows))
            if place < len(rows):
                entrant.draw(rows[place])
