import csv

import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QApplication, QWidget

from mosa_gui.choosing import local_search
from mosa_gui.choosing.alternatives import Alternatives
from mosa_gui.runs.history import History
from mosa_gui.setups.resolve import resolve
from mosa_gui.setups.setup import Setup
from mosa_gui.ui.model.controller import Controller
from mosa_gui.ui.model.quality import QualityModel
from mosa_gui.ui.model.services import Services
from mosa_gui.ui.pages.decide.page import DecidePage
from mosa_gui.ui.pages.decide.table import AlternativesTable

LEFT, Key = Qt.MouseButton.LeftButton, Qt.Key
PATIENCE = 30_000


@pytest.fixture
def open_page(qtbot, monkeypatch):
    monkeypatch.setattr(local_search, "LEAST_MOVES", 600)
    owner, pages = QWidget(), []
    services = Services(owner, lambda name: pages[-1])

    def make(choices=(), at=800):
        history = History(resolve(Setup({"moves": 800, **dict(choices)})))
        history.seek(at)
        pages.append(page := DecidePage(Controller(history, owner), services, QualityModel(owner)))
        qtbot.addWidget(page)
        page.resize(1350, 700)
        page.show()
        page.activateWindow()
        settle(qtbot, page)
        return page

    yield make
    for page in pages:
        page.stop()
        page.controller.stop()


def settle(qtbot, page):
    qtbot.waitUntil(lambda: page.is_idle, timeout=PATIENCE)
    QApplication.processEvents()


def drag(qtbot, widget, start, end):
    start, end = QPointF(*start).toPoint(), QPointF(*end).toPoint()
    qtbot.mousePress(widget, LEFT, pos=start)
    for place in ((start + end) / 2, end):
        qtbot.mouseMove(widget, place)
    qtbot.mouseRelease(widget, LEFT, pos=end)


def type_in(qtbot, field, text):
    field.selectAll()
    qtbot.keyClick(field, Key.Key_Delete)
    qtbot.keyClicks(field, text)
    qtbot.keyClick(field, Key.Key_Return)


def test_one_button_makes_the_run(qtbot, open_page):
    page = open_page(at=0)
    assert "not been made yet" in page.notice.text()
    assert not page.ready
    qtbot.mouseClick(page.finish, LEFT)
    qtbot.waitUntil(lambda: page.ready, timeout=PATIENCE)
    (run := resolve(Setup({"moves": 800})).start()).advance(800)
    assert page.decide_model.decision.options.points.tolist() == run.front().tolist()


def test_an_empty_archive_says_what_to_do(open_page, tmp_path):
    path = tmp_path / "none.toml"
    path.write_text('constraints = ["x >= 2"]\n[variables]\nx = [0, 1]\n[objectives]\na = "min x"')
    page = open_page({"problem": [str(path)]})
    assert "no feasible solution" in page.notice.text()
    assert not page.finish.isVisible()
    assert not page.ready


def test_work_outlives_a_visit_to_another_page_and_a_new_archive(qtbot, open_page):
    page = open_page(at=300)
    assert "move 300 of 800" in page.banner.message.text()
    page.decide_model.set_shortlist([0, 1])
    work = page.decide_model.decision
    page.hide()
    page.show()
    settle(qtbot, page)
    assert page.decide_model.decision is work
    for setup in ({"problem": "sch"}, {"problem": "dtlz2"}):
        page.controller.start(Setup({"moves": 200, **setup}))
        page.controller.seek(200)
        settle(qtbot, page)
    assert len(page.decide_model.decision.bounds) == 3
    assert page.decide_model.decision.shortlist == ()
    page.undo()
    assert page.decide_model.decision is work
    assert len(page.views.preferences.objectives) == 2


def test_a_box_bounds_the_table_and_one_undo_takes_it_back(qtbot, open_page):
    page = open_page({"problem": "knapsack"})
    plot, values = page.views.front.scatter, page.decide_model.decision.options.values
    drag(qtbot, plot.viewport(), *plot.pixels(values[[1, 5]] + np.array([[-3, 2], [3, -2]])))
    assert page.views.table.listed.rows.tolist() == [2, 3, 4]
    qtbot.mouseClick(plot.viewport(), LEFT, pos=QPointF(*plot.pixels(values[2])).toPoint())
    assert page.decide_model.decision.picked == 2
    assert page.views.table.currentIndex().row() == 0
    page.undo()
    page.undo()
    assert len(page.decide_model.decision.remaining) == len(values)
    page.redo()
    assert "3 within bounds" in page.views.headline.text().replace("\xa0", " ")


def test_dragging_the_reference_onto_a_point_chooses_it(qtbot, open_page):
    page = open_page()
    plot, decision = page.views.front.scatter, page.decide_model.decision
    assert decision.choice != 0
    ends = plot.pixels(np.array([decision.reference, decision.options.values[0]]))
    drag(qtbot, plot.viewport(), *ends)
    assert page.decide_model.decision.compromise == 0


def test_brushing_an_axis_bounds_that_objective_alone(qtbot, open_page):
    page = open_page({"problem": "knapsack", "problem.objectives": 3, "problem.items": 20})
    plot, values = page.views.front.parallel, page.decide_model.decision.options.values
    low, high = np.quantile(values, [0.3, 0.7], axis=0)
    drag(qtbot, plot, plot.pixels(low)[1], plot.pixels(high)[1])
    bounds = np.array(page.decide_model.decision.bounds)
    assert bounds[1] == pytest.approx([low[1], high[1]], abs=np.ptp(values[:, 1]) / 100)
    assert np.isinf(bounds[[0, 2]]).all()


def test_fields_take_own_signs_and_explain_a_refusal(qtbot, open_page):
    page = open_page({"problem": "knapsack"})
    objective_controls, profits = (
        page.views.preferences.objectives[0],
        page.decide_model.decision.options.values[:, 0],
    )
    type_in(qtbot, objective_controls.low, f"{profits[2]:,.0f}")
    assert len(page.decide_model.decision.remaining) == (profits >= profits[2]).sum() == 3
    for text, words in (("plenty", "is not a number"), ("1,5", "at most 1.5")):
        type_in(qtbot, objective_controls.high, text)
        assert objective_controls.high.error.isVisible()
        assert words in objective_controls.high.error.text()
    type_in(qtbot, objective_controls.low, "1e9")
    assert page.decide_model.decision.choice is None
    assert "Nothing" in page.views.choice.name.text()
    type_in(qtbot, objective_controls.low, "")
    even = page.decide_model.decision.choice
    qtbot.keyClick(objective_controls.weight, Key.Key_End)
    assert profits[page.decide_model.decision.choice] > profits[even]


def test_the_table_sorts_and_chooses_from_the_keyboard(qtbot, open_page):
    page = open_page()
    table, lengths = page.views.table, page.decide_model.decision.options.values[:, 1]
    for key in (Key.Key_Right, Key.Key_Right, Key.Key_Return, Key.Key_PageUp, Key.Key_PageUp):
        qtbot.keyClick(table, key)
    assert lengths[table.listed.rows].tolist() == sorted(lengths)
    assert page.decide_model.decision.choice == lengths.argmin()


def test_trading_stops_at_the_end_of_the_front_and_says_so(qtbot, open_page):
    page = open_page()
    card = page.views.choice
    qtbot.keyClick(page.views.front.scatter, Key.Key_Home)
    qtbot.keyClick(card.ask, Key.Key_Space)
    assert card.message.text().startswith("There is no such solution.")
    qtbot.keyClick(card.better, Key.Key_Down)
    qtbot.keyClick(card.ask, Key.Key_Space)
    assert card.give_up.currentText() == "Length on map A"
    assert card.message.text().startswith("From #1 to")
    assert page.decide_model.decision.choice > 0


def test_annealing_further_can_be_stopped_and_undone(qtbot, open_page):
    page = open_page()
    card, before = page.views.choice, page.decide_model.decision
    card.anneal.click()
    card.anneal.click()
    assert not page.decide_model.searching
    assert page.decide_model.decision is before
    card.anneal.click()
    settle(qtbot, page)
    assert card.message.text().startswith("Found")
    assert page.decide_model.decision.choice >= len(before.remaining)
    page.undo()
    assert page.decide_model.decision is before


def test_the_shortlist_is_exported_in_own_signs(open_page, tmp_path):
    page = open_page({"problem": "knapsack"})
    for row in (2, 0):
        page.decide_model.choose(row)
        page.views.choice.keep.click()
    assert "Against #1: each 1 gained on Profit 2" in page.views.shortlist.cards[0].rate.text()
    page.decide_model.export(path := tmp_path / "two.csv", page.views.rows_of("shortlist"))
    rows = np.array(list(csv.reader(path.read_text().splitlines()))[1:], float)
    assert rows[:, :2].tolist() == (-page.decide_model.decision.options.points[[2, 0]]).tolist()
    page.decide_model.export(tmp_path / "missing" / "two.csv", [0])
    assert "does not exist" in page.views.choice.message.text()


def test_tab_reaches_every_control_from_left_to_right(qtbot, open_page):
    page = open_page()
    views, reached = page.views, []
    views.again.setFocus()
    for _ in range(30):
        qtbot.keyClick(page.focusWidget(), Key.Key_Tab)
        reached.append(page.focusWidget())
    objective_controls = views.preferences.objectives[1]
    wanted = [
        objective_controls.high,
        objective_controls.weight,
        views.front.scatter,
        views.table,
        views.choice.anneal,
    ]
    assert sorted(wanted, key=reached.index) == wanted
    assert all(control.accessibleName() for control in reached)


@pytest.mark.parametrize(
    "choices",
    [
        {"problem": "landscape"},
        {"problem": "ten-points"},
        {"problem": "tanaka"},
        {"problem": "serafini-tsp"},
        {"problem": "multi-knapsack", "problem.objectives": 1, "problem.items": 20},
        {"problem": "dtlz2", "problem.objectives": 10},
    ],
)
def test_every_button_works_on_every_family(qtbot, open_page, choices):
    page = open_page(choices)
    card, front = page.views.choice, page.views.front
    for button in (card.keep, card.knee, card.ask, front.zoom, front.as_scatter, front.as_parallel):
        button.click()
        page.grab()
    card.anneal.click()
    settle(qtbot, page)
    page.grab()
    assert "around #" in card.message.text()
    assert page.decide_model.decision.choice in page.views.table.listed.rows
    assert page.minimumSizeHint().width() <= 1000
    assert page.minimumSizeHint().height() <= 700


def test_ten_thousand_points_with_a_constant_objective(qtbot, open_page):
    page = open_page({"problem": "dtlz2"})
    line = np.linspace(0, 1, 10_001)
    points = np.column_stack([line, np.full(len(line), 3.0), (1 - line) ** 2])
    resolved = page.decide_model.decision.options.resolved
    page.decide_model.load(
        Alternatives.of(resolved, points, np.zeros((len(line), resolved.problem.solution_length)))
    )
    page.grab()
    assert line[page.decide_model.decision.choice] == pytest.approx((3 - 5**0.5) / 2, abs=1e-4)
    assert line[page.decide_model.decision.options.knee] == 0.5
    assert not page.views.preferences.objectives[1].weight.isEnabled()
    assert "a sample" in page.views.front.key.entries[-1].text


def test_the_tables_scroll_bar_never_changes_its_headings(open_page):
    """Or the two could turn each other on and off, until the stack overflowed."""
    table = open_page(at=3).findChild(AlternativesTable)
    seen = set()
    for width in range(400, 700, 4):
        titles = set()
        for height, scrolls in ((70, True), (300, False)):
            table.setFixedSize(width, height)
            QApplication.processEvents()
            assert table.verticalScrollBar().isVisible() == scrolls
            titles.add(table.listed.titles)
        assert len(titles) == 1
        seen |= titles
    assert len(seen) == 2
