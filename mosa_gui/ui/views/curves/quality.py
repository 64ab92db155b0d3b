"""The front's quality against moves."""

from mosa_gui.number_text import format_number
from mosa_gui.ui.model.quality import QualityModel
from mosa_gui.ui.views.objective_space.quality_area import has_area
from mosa_gui.ui.widgets.card import Card
from mosa_gui.ui.widgets.controls import label, toggle, tooltip
from mosa_gui.ui.widgets.plot import Plot, padded
from mosa_gui.ui.widgets.theme import theme

ROOM_FOR_SWITCH = 175  # pixels across


class QualityView(Card):
    def __init__(self, model: QualityModel) -> None:
        super().__init__("Quality")
        self._model = model
        self.plot = Plot("Quality against moves")
        self.plot.x_axis.brief = self.plot.y_axis.as_percent = True
        self.line, self.now = self.plot.line("archive", 2.5), self.plot.dots("archive", 9, "o")
        self.caption = label(role="hint", wrap=True)
        self.area = toggle("Area", "Shade the area that Quality measures, in objective space")
        self.add_tools(self.area)
        self.add(self.plot, 1)
        self.add(self.caption)
        model.measured.connect(self._draw)

    def resizeEvent(self, event: object) -> None:
        self._offer_area()

    def _offer_area(self) -> None:
        scorer, roomy = self._model.scorer, self.width() >= theme().px(ROOM_FOR_SWITCH)
        is_area = scorer is not None and has_area(scorer.reference)
        begun = bool(self._model.curve[:, 0].any())
        self.area.setVisible(is_area and ((roomy and begun) or self.area.isChecked()))

    def _draw(self) -> None:
        self._offer_area()
        curve, scorer = self._model.curve.copy(), self._model.scorer
        gaps = scorer is not None and scorer.shows_gap
        if scorer is not None:
            curve[:, 1] = scorer.shown(curve[:, 1])
        self.plot.y_axis.as_percent, self.plot.y_axis.brief = not gaps, gaps
        self.line.put(curve)
        self.now.put(curve[-1:])
        lowest, highest = curve[:, 1].min(initial=0.0), curve[:, 1].max(initial=float(not gaps))
        self.plot.show_range(padded(0, self._model.moves, 0.04), padded(lowest, highest, 0.08))
        self.title.setText("Gap" if gaps else "Quality")
        self.plot.say("" if scorer else "Finding a reference…")
        self.plot.setToolTip(tooltip(scorer.method if scorer else ""))
        if scorer is None:
            self.note.say("")
        else:
            self.note.say(format_number(curve[-1, 1], 3) if gaps else scorer.text(curve[-1, 1]))
        self.caption.setText(scorer.caption if scorer else "")
