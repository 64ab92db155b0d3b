from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDropEvent, QGuiApplication
from PySide6.QtWidgets import QApplication, QPlainTextEdit, QPushButton

from mosa_gui.files.kept_work import kept_work
from mosa_gui.paths import resource
from mosa_gui.runs.saved import read_run
from mosa_gui.ui.model.preferences import Preferences

PROBLEM = """
import time
variables = {{"x": (0, 1), "y": (0, 1), "z": (0, 1)}}
objectives = {{"a": "min", "b": "min"}}
open({marker!r}, "w").close()

def evaluate(x):
    {body}
    return x[0], 1 - x[0] + x[1]
"""


@pytest.fixture
def answer():
    """Return a function that presses a button of the next dialog, and notes the text shown."""
    timer, shown = QTimer(interval=20), []

    def press(start):
        def look():
            if dialog := QApplication.activeModalWidget():
                timer.stop()
                timer.timeout.disconnect()
                shown.extend(text.toPlainText() for text in dialog.findChildren(QPlainTextEdit))
                shown.append(dialog.windowTitle())
                next(
                    b for b in dialog.findChildren(QPushButton) if b.text().startswith(start)
                ).click()

        shown.clear()
        timer.timeout.connect(look)
        timer.start()
        return shown

    yield press
    timer.stop()


def python_problem(folder, body="pass"):
    path = folder / "own.py"
    path.write_text(PROBLEM.format(marker=str(folder / "ran"), body=body))
    return path


def test_a_saved_run_reopens_at_its_move_and_steps_back(open_window, tmp_path):
    user = open_window(at=900)
    user.set("rule", "C")
    user.go_to(1200)
    user.window.saver.save_run(tmp_path / "a.mosa")
    user.window.close()  # at once: the save must still happen

    later = open_window({"problem": "sch"})
    assert later.window.services.preferences.recent() == [[tmp_path / "a.mosa"]]
    later.window.menus.recent.aboutToShow.emit()
    later.window.menus.recent.actions()[-1].trigger()
    later.wait(lambda: later.snapshot.move == 1200)
    assert later.snapshot.front.tolist() == user.snapshot.front.tolist()
    later.press("Left")
    assert later.snapshot.latest.record == user.snapshot.recent[-2]
    assert [change.label for change in later.page.timeline.changes] == ["rule = C"]


def test_a_dropped_file_is_recognised_by_its_content(open_window, tmp_path):
    path, mime = tmp_path / "no ending", QMimeData()
    path.write_bytes(resource("examples", "can.toml").read_bytes())
    mime.setUrls([QUrl.fromLocalFile(str(path))])
    user = open_window()
    buttons = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    user.window.dropEvent(QDropEvent(QPointF(500, 300), Qt.DropAction.CopyAction, mime, *buttons))
    user.wait(lambda: user.snapshot.problem.name == "Can")
    assert "better →" in user.page.space.plane.y_axis.labelText


def test_pasted_cells_become_a_problem_whose_names_stay_text(open_window, answer):
    QGuiApplication.clipboard().setText(
        "name\tweight\t<b>joy</b>\tuse\nrope\t2\t3\t9\ntent\t5\t8\t1\npot\t3\t4\t4\n"
    )
    user = open_window()
    answer("Run")
    user.press("Ctrl+V")
    user.wait(lambda: getattr(user.snapshot.problem, "items", 0) == 3 and user.snapshot.move > 0)
    assert user.page.space.plane.x_axis.label.toPlainText().strip().startswith("<b>joy</b>")


def test_a_front_is_drawn_beside_the_run_and_can_be_the_reference(open_window, tmp_path):
    user = open_window({"problem": "knapsack", "problem.items": 20}, at=2000)
    np.savetxt(tmp_path / "theirs.txt", -user.snapshot.front)
    user.window.opener.open([tmp_path / "theirs.txt"])
    user.wait(user.window.banner.isVisible)
    assert "theirs.txt" in [entry.text for entry in user.page.space.key.entries]
    user.click(user.window.banner.remedy)
    user.wait(lambda: user.page.is_idle)
    assert (
        user.page.quality_model.curve[-1, 1],
        "theirs.txt" in user.page.quality.caption.text(),
    ) == (
        1,
        True,
    )


def test_an_experiment_opens_in_the_compare_page(open_window):
    user = open_window()
    user.window.opener.open([next(resource("experiments").glob("*.toml"))])
    user.wait(lambda: user.window.pages.current_name == "Compare")
    assert not user.window.banner.isVisible()


def test_an_experiments_guessed_code_page_is_named(open_window, tmp_path):
    text = 'name = "Помогает ли нагрев"\n[variants.a]\n[variants.b]\nrule = "W"\n'
    (tmp_path / "a.toml").write_bytes(text.encode("cp1251"))
    user = open_window()
    user.window.opener.open([tmp_path / "a.toml"])
    user.wait(user.window.banner.isVisible)
    assert "read as code page 1251" in user.window.banner.message.text()


def test_python_named_by_a_setup_runs_only_once_the_user_agrees(open_window, answer, tmp_path):
    python_problem(tmp_path)
    (tmp_path / "setup.toml").write_text('problem = "own.py"\n')
    user = open_window()
    shown = answer("Cancel")
    user.window.opener.open([tmp_path / "setup.toml"])
    user.wait(lambda: bool(shown))
    user.wait()
    assert ("def evaluate" in shown[0], (tmp_path / "ran").exists()) == (True, False)
    answer("Run it")
    user.window.opener.open([tmp_path / "setup.toml"])
    user.wait(lambda: user.snapshot.problem.solution_length == 3)
    assert (tmp_path / "ran").exists()


def test_an_exception_pauses_the_run_and_names_the_line(open_window, answer, tmp_path):
    stop = tmp_path / "stop"
    user = open_window({"moves": 50_000})
    answer("Run it")
    user.window.opener.open(
        [
            python_problem(
                tmp_path, f"assert not __import__('os').path.exists({str(stop)!r}) or x[2] < 0.999"
            )
        ]
    )
    user.wait(lambda: user.snapshot.problem.solution_length == 3)
    stop.touch()
    user.press("Space")
    assert "own.py, line 8: AssertionError" in user.window.banner.message.text()
    assert (user.snapshot.move < user.snapshot.moves, user.page.controller.playing) == (True, False)
    stop.unlink()
    user.go_to(3000)
    assert user.snapshot.move == 3000


def test_a_slow_objective_can_be_given_up(open_window, answer, tmp_path):
    user = open_window(at=5)
    answer("Run it")
    called = tmp_path / "called"
    slow = f"open({str(called)!r}, 'w').close(); time.sleep(0.2)"  # minutes to calibrate
    user.window.opener.open([python_problem(tmp_path, slow)])
    user.wait(called.exists)  # a slow computer is "Preparing" even before it asks for approval
    user.wait(lambda: user.page.playback.pace.full_text.startswith("Preparing"))
    user.press("Esc", "Right")
    assert (user.snapshot.problem.name, user.snapshot.move, user.errors) == ("tsp", 6, [])


def test_after_a_crash_the_autosave_is_offered_but_a_live_windows_is_not(open_window):
    user = open_window(at=700)
    autosave = user.window.autosave
    autosave.start()
    autosave.save()
    user.wait(autosave.path.exists)
    beside = open_window()
    beside.window.autosave.start()
    assert not beside.window.banner.isVisible()

    autosave.path.with_name("crashed.mosa").write_bytes(autosave.path.read_bytes())
    later = open_window()
    later.window.autosave.start()
    later.click(later.window.banner.remedy)
    later.wait(lambda: later.snapshot.move == 700)
    assert later.snapshot.front.tolist() == user.snapshot.front.tolist()


def test_every_crashed_run_outlasts_opening_a_file_and_quitting(open_window):
    for move in (30, 40):
        user = open_window(at=move)
        left = user.window.autosave.path
        left.parent.mkdir(exist_ok=True)
        user.window.saver.save_run(left)
        user.wait(left.exists)
    later = open_window()
    later.window.autosave.start()
    later.window.opener.open([resource("examples", "can.toml")])
    later.wait(lambda: later.snapshot.problem.name == "Can")
    assert (later.window.banner.isVisible(), later.window.banner.remedy.text()) == (
        True,
        "Reopen",
    )
    later.window.close()
    assert {read_run(path).move for (path,) in Preferences().recent()} == {30, 40}


def test_quitting_keeps_the_last_run_and_leaves_no_sign_of_a_crash(open_window):
    user = open_window(at=40)
    user.window.autosave.start()
    user.window.close()
    later = open_window()
    later.window.autosave.start()
    assert not later.window.banner.isVisible()
    later.window.opener.open([kept_work()[0].path])
    later.wait(lambda: later.snapshot.move == 40)


def test_dragged_sizes_outlast_a_tool_and_are_remembered(open_window):
    user = open_window()
    columns, preferences = user.page.arrangement.columns, user.window.services.preferences
    usual = columns.sizes()
    columns.moveSplitter(usual[0] - 150, 1)
    user.click(user.page.settings.more)
    user.click(user.page.settings.more)
    assert columns.sizes() == [usual[0] - 150, usual[1] + 150]
    preferences.keep_layout(user.window, user.page.arrangement.dragged)
    later = open_window()
    assert preferences.restore_layout(later.window, later.page.arrangement.dragged)
    later.window.resize(user.window.size())
    later.wait(lambda: later.page.width() == user.page.width())
    later.page.arrangement.share_room()  # as when the window first appears
    assert later.page.arrangement.columns.sizes() == columns.sizes()


def test_an_unexpected_error_is_logged_and_offers_to_save(open_window, caplog):
    user = open_window(at=10)
    user.page.controller.read(lambda history: 1 / 0)
    user.wait(user.window.banner.isVisible)
    assert ("ZeroDivisionError" in caplog.text, user.window.banner.remedy.text()) == (
        True,
        "Save the run…",
    )
    user.press("Right")
    assert user.snapshot.move == 11


def test_an_old_run_that_cannot_be_replayed_says_why(open_window):
    user = open_window()
    user.window.opener.open([Path(__file__).parents[2] / "saved" / "run-format-1-decimals.mosa"])
    user.wait(lambda: user.snapshot.move == 300)
    user.press("Left")
    assert user.page.space.remark.isVisible()
    assert "did not add up exactly" in user.page.space.remark.text()
