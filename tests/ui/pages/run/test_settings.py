import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from mosa_gui.setups.setup import Setup


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("moves", "0", "from 1 to"),
        ("schedule.start", "-1", "at least 0"),
        ("schedule.start", "<b>hot</b>", "<b>hot</b>"),
        ("weights.values", "1, 2, 3", "each of the 2 objectives"),
    ],
)
def test_a_bad_value_is_explained_beside_its_field_and_the_run_survives(
    open_window, key, text, words
):
    user = open_window({"weights.policy": "fixed"}, at=400)
    before = user.snapshot
    user.set(key, text)
    field = user.page.settings.fields[key]
    assert words in field.line.text()
    assert (field.line.isVisible(), field.line.textFormat()) == (True, Qt.TextFormat.PlainText)
    assert (field.text.text(), user.snapshot.move, user.snapshot.resolved) == (
        text,
        400,
        before.resolved,
    )
    user.set(key, "")
    assert not field.error


def test_a_refused_value_goes_through_once_another_makes_it_right(open_window):
    user = open_window({"schedule.start": 1})
    user.set("schedule.end", 5)
    assert "must not be above" in user.page.settings.fields["schedule.end"].error
    user.set("schedule.start", 50)
    user.wait(lambda: user.snapshot.resolved.values["schedule.end"] == 5)
    assert user.snapshot.resolved.algorithm.settings.temperatures[[0, -1]] == pytest.approx([50, 5])


def test_a_method_brings_its_own_parts_and_a_problem_drops_what_does_not_fit(open_window):
    user = open_window({"rule": "C", "weights.values": [1, 2]}, at=100)
    user.set("problem", "dtlz2")
    assert (user.snapshot.move, user.snapshot.front.shape[1], user.snapshot.previous_front) == (
        0,
        3,
        None,
    )
    user.set("method", "serafini")
    user.click(user.page.settings.more)
    fields = user.page.settings.fields
    shown = [fields[key].choice.key for key in ("rule", "weights.policy", "schedule")]
    assert (shown, fields["rule.alpha"].isVisible()) == (["M", "walk", "log"], True)


def test_a_setting_without_effect_is_disabled_with_the_reason(open_window):
    user = open_window({"method": "amosa"})
    user.click(user.page.settings.more)
    user.click(user.page.settings.everything)
    field = user.page.settings.fields["weights.policy"]
    assert (field.choice.isEnabled(), field.line.text()) == (False, "Rule amosa uses no weights.")
    user.set("rule", "SL")
    assert field.choice.isEnabled()


def test_the_preview_follows_the_schedule(open_window):
    user = open_window()
    heights = user.page.settings.preview.shares[:, 1]
    assert (heights[1:] > heights[:-1]).sum() == 0
    user.set("schedule", "reheating")
    heights = user.page.settings.preview.shares[:, 1]
    assert (heights[1:] > heights[:-1]).sum() == 5


@pytest.mark.parametrize("key", ["chains", "seed", "problem.objectives"])
def test_one_key_press_on_a_slider_changes_its_setting(open_window, key):
    user = open_window()
    user.click(user.page.settings.more)
    slider, before = user.page.settings.fields[key].slider, user.snapshot.resolved.values[key]
    slider.setFocus()
    user.press("Right")
    assert (user.snapshot.resolved.values[key] > before, user.snapshot.move) == (True, 0)


def test_space_plays_straight_after_a_value_is_typed(open_window):
    user = open_window()
    user.click(user.page.settings.more)
    line = user.page.settings.fields["moves"].text
    line.setFocus()
    line.selectAll()
    QTest.keyClicks(line, "300")
    user.press("Return", "Space")
    assert user.snapshot.move == 300


def test_files_open_and_a_bad_one_leaves_the_run_on_screen(open_window, data, tmp_path):
    user = open_window()
    user.window.opener.open([data / "tsplib" / "kroA100.tsp", data / "tsplib" / "kroB100.tsp"])
    user.wait(lambda: user.snapshot.problem.solution_length == 100)
    user.go_to(50)
    cut = tmp_path / "cut.250.2"
    cut.write_bytes((data / "knapsack" / "knapsack.250.2").read_bytes()[:3000])
    user.window.opener.open([cut])
    user.wait(user.window.banner.isVisible)
    assert "cut.250.2" in user.window.banner.message.text()
    assert (user.snapshot.move, user.snapshot.problem.solution_length) == (50, 100)


def test_enter_and_escape_hand_the_keys_back_to_the_run(open_window):
    user = open_window()
    user.click(user.page.settings.more)
    line = user.page.settings.fields["schedule.end"].text
    for key, end in (("Return", 0.5), ("Esc", 0.5)):
        line.setFocus()
        QTest.keyClicks(line, "0.5")
        move = user.snapshot.move
        user.press(key, "Right")
        assert (user.snapshot.move, line.text()) == (move + 1, str(end))


def test_an_error_names_the_label_and_goes_with_the_next_edit(open_window):
    user = open_window()
    field = user.page.settings.fields["schedule.start"]
    user.set("schedule.start", -5)
    assert field.error.startswith("Start T must be")
    user.set("rule", "W")
    user.wait()
    assert (field.error, field.text.text()) == ("", "")
    assert float(field.text.placeholderText()) == user.snapshot.temperature


def test_a_short_drag_of_a_slider_makes_a_small_change_that_undo_names(open_window):
    user = open_window({"schedule.start": 1.0}, at=500)
    user.click(user.page.settings.more)
    slider = user.page.settings.fields["schedule.start"].slider
    along = slider.width() * slider.value() // slider.maximum()
    handle = QPoint(along, slider.height() // 2)
    QTest.mousePress(slider, Qt.MouseButton.LeftButton, pos=handle)
    QTest.mouseMove(slider, handle + QPoint(14, 0))
    QTest.mouseRelease(slider, Qt.MouseButton.LeftButton, pos=handle + QPoint(14, 0))
    user.wait()
    start = user.snapshot.resolved.values["schedule.start"]
    assert 1 < start < 4
    assert user.page.undo_button.text() == f"Undo: start T = {start:g}"


def test_a_refused_choice_can_stay_on_screen_after_its_problem_has_gone(open_window, tmp_path):
    (file := tmp_path / "towns.csv").write_text("name,x,y\nA,0,0\nB,4,1\nC,5,5\nD,1,4\nE,2,7\n")
    user = open_window({"problem": "sch"}, at=10)
    user.page.controller.start(Setup({"problem": [file]}))
    user.wait(lambda: user.snapshot.resolved.values["problem"] != "sch")
    user.set("problem.kind", "items")
    kind = user.page.settings.fields["problem.kind"]
    assert kind.error
    user.click(user.page.undo_button)
    assert user.snapshot.resolved.values["problem"] == "sch"
    assert kind.choice.currentText() == ""
