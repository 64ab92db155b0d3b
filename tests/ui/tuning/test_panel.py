import multiprocessing

import numpy as np
import pytest
from PySide6.QtCore import Qt

from mosa_gui.analysis.studies.progress import never
from mosa_gui.runs.history import History
from mosa_gui.runs.warm_up import fastest
from mosa_gui.setups.recipe import resolve
from mosa_gui.setups.setup import Setup
from mosa_gui.ui.kit.errand import Errand
from mosa_gui.ui.run.page import RunPage

LEFT = Qt.MouseButton.LeftButton


class Desk:
    """The Run page with its tuning panel open, and a user's hands."""

    def __init__(self, qtbot, choices):
        self.qtbot, self.speed, self.errors = qtbot, fastest(never), []
        self.page = RunPage(History(resolve(Setup(choices), self.speed), self.speed))
        self.page.failed.connect(self.errors.append)
        self.page.resize(1366, 740)
        self.page.show()
        self.page.transport.tune.click()
        self.panel, self.board = self.page.tuning, self.page.tuning.pinboard

    @property
    def run(self):
        return self.page.controller.snapshot

    @property
    def overlays(self):
        return self.page.space.display.overlays

    def wait(self):
        self.qtbot.waitUntil(lambda: self.panel.settled, timeout=90_000)

    def press(self, button):
        assert button.isVisible()
        button.click()
        self.wait()

    def type(self, key, text):
        field = self.page.settings.fields[key].text
        field.selectAll()
        self.qtbot.keyClicks(field, text)
        self.qtbot.keyClick(field, Qt.Key.Key_Return)
        self.wait()

    def alone(self, choices):
        run = resolve(Setup(choices), self.speed).start(self.speed)
        run.advance(run.moves)
        return run.front()


@pytest.fixture
def open_desk(qtbot):
    desks = []

    def opened(choices):
        desks.append(Desk(qtbot, choices))
        desks[-1].wait()
        return desks[-1]

    yield opened
    for desk in desks:
        desk.page.stop()
        for errand in desk.page.findChildren(Errand):
            errand.stop()
        desk.page.close()
        desk.page.deleteLater()
        assert desk.errors == []
    assert multiprocessing.active_children() == []


def test_the_diagnoses_lead_from_a_frozen_setup_to_a_good_one(open_desk):
    desk = open_desk({"problem": "knapsack", "schedule.start": 1e-4, "weights.values": [1, 0.1]})
    desk.press(desk.panel.preview.switch)
    assert [diagnosis.name for diagnosis in desk.panel.diagnoses] == ["frozen", "partial"]
    assert desk.page.quality.curve[-1, 1] < 0.5
    for _ in range(2):
        promised = desk.panel.diagnoses[0].trial[1]
        desk.press(desk.panel.advice.notes[0].remedy)
        assert desk.page.quality.curve[-1, 1] == promised
    assert desk.panel.diagnoses == ()
    assert desk.page.quality.curve[-1, 1] > 0.8


def test_preview_ends_on_the_last_place_of_a_drag_and_stops_with_the_panel(open_desk, qtbot):
    desk = open_desk({"moves": 5000})
    desk.press(desk.panel.preview.switch)
    assert desk.run.move == 5000
    field = desk.page.settings.fields["chains"]
    field.slider.setSliderDown(True)
    drawn = set()
    desk.page.controller.changed.connect(lambda scene: drawn.add(scene.snapshot.first.setup))
    for position in range(100, 150, 2):
        field.slider.setValue(position)
    desk.wait()
    assert {setup["chains"] for setup in drawn} <= {field.span.value_at(p) for p in (100, 148)}
    assert "5,000 moves, run and drawn in" in desk.panel.preview.status.text()
    chosen = {"moves": 5000, "chains": field.span.value_at(148)}
    np.testing.assert_array_equal(desk.run.front, desk.alone(chosen))
    desk.page.transport.tune.click()
    desk.type("chains", "2")
    assert (desk.run.recipe.values["chains"], desk.run.move) == (2, 0)


def test_pins_are_drawn_named_by_what_differs_and_kept_for_their_problem(open_desk):
    first = {"moves": 2000, "schedule.start": 1e-6}
    desk = open_desk(first)
    desk.press(desk.board.pin_button)
    desk.press(desk.board.pin_button)
    assert "already" in desk.board.status.text()
    desk.type("schedule.start", "2")
    (overlay,) = desk.overlays
    assert overlay.name == "A: Start T 10⁻⁶"
    np.testing.assert_array_equal(overlay.front, desk.alone(first))
    assert desk.page.temperature.plot.box.viewRange()[1][0] < -6
    quality = desk.page.quality.meter.gauge(overlay.front)
    assert desk.board.traces.quality.lines[0].yData[-1] == quality

    desk.type("problem.cities", "12")
    assert (desk.panel.pins, desk.overlays) == ((), [])
    desk.type("problem.cities", "30")
    assert len(desk.overlays) == 1
    desk.press(desk.board.rows[0].load)
    assert desk.run.recipe.setup == Setup(first)
    desk.press(desk.board.rows[0].tick)
    assert desk.overlays == []
    desk.press(desk.board.rows[0].remove)
    assert desk.panel.pins == ()


def test_a_race_keeps_the_page_in_step_and_ends_when_the_user_takes_over(
    open_desk, qtbot, monkeypatch
):
    monkeypatch.setattr("mosa_gui.analysis.tuning.race.LAPS", 8)
    hot = {"moves": 4000, "schedule.start": 50, "schedule.end": 20}
    desk, seen = open_desk(hot), set()
    desk.press(desk.board.pin_button)
    desk.press(desk.board.race_button)
    assert "needs rivals" in desk.board.status.text()
    desk.type("schedule.end", "0.001")
    desk.type("seed", "4")

    def note():
        if (standing := desk.panel.standing) is not None:
            seen.add((standing.move, desk.run.move))

    desk.page.controller.changed.connect(note)
    desk.press(desk.board.race_button)
    assert seen == {(move, move) for move in range(0, 4001, 500)}
    assert "Now wins" in desk.board.verdict.text()
    np.testing.assert_array_equal(desk.overlays[0].front, desk.alone(hot | {"seed": 4}))

    desk.board.race_button.click()
    qtbot.waitUntil(lambda: desk.panel.standing is not None, timeout=30_000)
    desk.type("chains", "3")
    assert desk.panel.standing is None
    assert desk.run.recipe.values["chains"] == 3
    np.testing.assert_array_equal(desk.overlays[0].front, desk.alone(hot))


def test_a_result_of_a_sweep_is_loaded_by_mouse_or_keyboard(open_desk, qtbot):
    desk = open_desk({"moves": 200})
    desk.press(desk.panel.sweep_button)
    window, form = desk.panel.sweeps, desk.panel.sweeps.form
    qtbot.keyClicks(form.second.choice, "Chains")
    for fields, low, high in ((form.first, "0.1", "10"), (form.second, "1", "4")):
        fields.low.setText(low)
        fields.high.setText(high)
        fields.steps.setValue(3)
    form.seeds.setValue(2)
    desk.press(window.runner)
    assert desk.panel.findings.means.shape == (3, 3)
    assert "10 fresh seeds" in window.verdict.text()
    qtbot.mouseClick(window.plot.viewport(), LEFT, pos=window.plot.pixel_of((0, 2)).toPoint())
    desk.wait()
    assert desk.run.recipe.setup == Setup({"moves": 200, "schedule.start": 0.1, "chains": 4})
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Down, Qt.Key.Key_Return):
        qtbot.keyClick(window.plot, key)
    desk.wait()
    assert desk.run.recipe.setup == Setup({"moves": 200, "schedule.start": 1, "chains": 2})
    assert desk.run.move == 200


def test_a_sweep_explains_a_bad_range_and_can_be_cancelled(open_desk, qtbot):
    desk = open_desk({"moves": 10**9})
    desk.press(desk.panel.sweep_button)
    window = desk.panel.sweeps
    window.form.first.low.setText("cold")
    desk.press(window.runner)
    assert "must be a number" in window.error.text()
    window.form.first.low.setText("0.1")
    window.runner.click()
    qtbot.waitUntil(lambda: bool(multiprocessing.active_children()), timeout=30_000)
    desk.press(window.runner)
    qtbot.waitUntil(lambda: not multiprocessing.active_children(), timeout=30_000)
    assert (desk.panel.findings, window.status.text()) == (None, "Cancelled.")
