import shutil
from pathlib import Path

import pytest
from PySide6.QtWidgets import QFileDialog, QWidget

from mosa_gui.analysis.lessons.attempt import Stage
from mosa_gui.analysis.lessons.lesson_files import open_lesson
from mosa_gui.errors import InputError
from mosa_gui.ui.lessons.capture import CaptureDialog
from mosa_gui.ui.lessons.reference import show_glossary, show_shortcuts

SAMPLE = Path(__file__).parents[2] / "saved" / "lesson.toml"


def controls(student):
    tools = student.run.transport.findChildren(QWidget)
    widgets = *student.run.views.values(), student.run.settings.fields["seed"], *tools
    return [widget.isVisible() for widget in widgets], student.run.controller.rate


def test_a_step_pares_the_window_down_and_hiding_the_panel_gives_it_back(student):
    before = controls(student)
    student.open(SAMPLE)
    shown = [name for name, view in student.run.views.items() if view.isVisible()]
    assert shown == ["setup", "space", "quality"]
    assert (student.driver.snapshot.move, student.run.controller.rate) == (10, 500)
    assert "<b>paragraph</b>" in student.view.text.text()
    assert len(student.guide.rings.areas) == 1
    student.click(student.window.lessons_button)
    assert controls(student) == before
    assert student.guide.rings.areas == []
    student.click(student.window.lessons_button)
    assert not student.run.inspector.isVisible()


def test_answers_are_marked_kept_and_handed_in(new_student, tmp_path, monkeypatch):
    student = new_student()
    student.open(SAMPLE)
    student.driver.press("Alt+2")
    student.set("rule", "C")
    student.click(student.run.transport.play)
    student.await_task()
    assert student.view.outcome.heading.text() == "✘ The answer is: Yes"
    assert student.view.result.text() == f"It has {len(student.driver.snapshot.front)} members."
    student.driver.press("Alt+Right")
    student.await_task()
    for typed, remark in (("many", "Type a number"), ("299", "Not quite")):
        student.type_in(student.view.number, typed)
        assert remark in student.view.remark.text()
    student.type_in(student.view.number, "300")
    assert student.stage is Stage.DONE

    later, page = new_student(), tmp_path / "answers.html"
    later.window.open_lesson(SAMPLE)
    assert later.view.title.text() == "The chain"
    later.click(later.panel.home)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(page), ""))
    later.click(later.panel.contents.hand_in)
    assert "300 (✔ right) (try 2)" in page.read_text(encoding="utf-8")
    assert page.read_text(encoding="utf-8").count("<img") == 2


def test_a_result_that_the_run_does_not_bear_out_is_withheld(student):
    student.open(SAMPLE)
    student.choose("Yes")
    student.set("weights.values", "3, 1")
    student.set("rule", "C")
    student.play()
    student.driver.wait(student.view.remark.isVisible)
    assert "but weights.values is 3, 1" in student.view.remark.text()
    assert not student.view.result.isVisible()
    student.click(student.view.restart)
    student.settle()
    assert student.driver.snapshot.recipe.values["weights.values"] == (1, 2)


def test_python_in_a_lesson_does_not_run_unasked(student, tmp_path):
    mark = tmp_path / "ran"
    rule = f"open({str(mark)!r}, 'w').close()\ndef probability(*_):\n    return 1\n"
    (tmp_path / "rule.py").write_text(rule)
    (tmp_path / "my.toml").write_text('[[step]]\ntitle = "a"\nsetup.rule = "rule.py"\n')
    student.open(tmp_path / "my.toml")
    assert "Python program" in student.window.banner.message.text()
    assert not mark.exists()


def test_a_setup_that_cannot_run_names_its_step(student, tmp_path):
    (tmp_path / "my.toml").write_text('\n[[step]]\ntitle = "a"\nsetup.weights.values = [1]\n')
    student.open(tmp_path / "my.toml")
    assert "line 2, step 1: weights.values needs" in student.window.banner.message.text()
    with pytest.raises(InputError, match="no step 2"):
        student.panel.go_to_step(2)


def capture(student, path, title):
    student.click(student.panel.contents.capture)
    dialog = next(d for d in student.window.findChildren(CaptureDialog) if d.isVisible())
    dialog.title.setText(title)
    dialog.file.setText(str(path))
    dialog.add.click()
    return dialog


def test_a_captured_step_brings_the_same_moment_back(new_student, tmp_path):
    teacher, path = new_student(choices={"method": "psa", "seed": 7}, at=321), tmp_path / "my.toml"
    front = teacher.driver.snapshot.front
    capture(teacher, path, "Here")
    teacher.window.show_page("Chain").configure({"temperature": 0.3})
    capture(teacher, path, "There")
    assert open_lesson(path).steps[1].staging.chain["temperature"] == 0.3
    student = new_student()
    student.open(path)
    assert student.driver.snapshot.move == 321
    assert (student.driver.snapshot.front == front).all()


def test_capturing_never_overwrites_another_kind_of_file(student, tmp_path):
    path = Path(shutil.copy(SAMPLE.with_name("setup.toml"), tmp_path))
    dialog = capture(student, path, "Here")
    assert "not a lesson" in dialog.fault.text()
    assert path.read_bytes() == SAMPLE.with_name("setup.toml").read_bytes()
    dialog.reject()


def test_the_glossary_and_the_shortcuts_can_be_searched(student):
    for show, query, found, gone in (
        (show_glossary, "nadir", "worst value", "knapsack"),
        (show_shortcuts, "reset", "Ctrl+R", "Ctrl+O"),
    ):
        dialog = show(student.window)
        assert gone in dialog.listing.toPlainText()
        dialog.search.setText(query)
        assert found in dialog.listing.toPlainText()
        assert gone not in dialog.listing.toPlainText()
        assert show(student.window) is dialog
