import errno
import os
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from mosa_gui.files.kept_work import WorkKind, kept_work
from mosa_gui.runs.saved import read_run
from mosa_gui.setups.setup import Setup
from mosa_gui.studies.experiment import Experiment
from mosa_gui.ui.model.page import PageName
from mosa_gui.ui.shell.not_kept_question import NotKeptQuestion

pytestmark = pytest.mark.qt_log_ignore("This plugin does not support")
SMALL = {"problem": "knapsack", "problem.items": 20, "moves": 300}
ITEMS = Path(__file__).parents[2] / "saved" / "items.csv"
VARIANTS = {"one": Setup({"chains": 1}), "five": Setup({"chains": 5})}


@pytest.fixture
def launch(open_window):
    def launched(choices=SMALL, at=0):
        user = open_window(choices, at)
        user.window.autosave.start()
        return user

    return launched


def autosave(user):
    user.window.autosave.save()
    user.wait()
    user.wait(lambda: not user.window.autosave._writer.busy)


def take_offer(user):
    assert user.window.banner.isVisible()
    user.click(user.window.banner.remedy)


def kept_menu(user):
    recent = user.window.menus.recent
    recent.aboutToShow.emit()
    return recent.actions()[0].menu().actions()


def test_a_study_and_its_edited_variants_come_back_at_the_next_start(launch):
    user = launch()
    page = user.window.show_page(PageName.COMPARE)
    page.load(Experiment(VARIANTS, Setup(SMALL | {"moves": 60}), runs=2, name="Mine?"))
    user.click(page.runner)
    user.wait(lambda: page.results is not None)
    page.builder.variants.add("nine", Setup({"chains": 9}))
    page.builder.runs.setText("two")  # a wrong field must not cost the variants
    seconds = [run.outcome.seconds for run in page.results.runs()]
    user.window.close()

    later = launch()
    assert "the study “Mine” and your variants" in later.window.banner.message.text()
    take_offer(later)
    page = later.window.pages.current
    later.wait(lambda: page.results is not None)
    assert [run.outcome.seconds for run in page.results.runs()] == seconds  # not run again
    assert page.builder.experiment().variants == VARIANTS | {"nine": {"chains": 9}}


def test_variants_that_were_then_run_are_offered_only_as_their_study(launch):
    user = launch(SMALL | {"moves": 40})
    page = user.window.show_page(PageName.COMPARE)
    page.builder.vary.chosen.emit("archive.policy")
    autosave(user)
    page.builder.runs.setText("1")
    user.click(page.runner)
    user.wait(lambda: page.results is not None)
    user.window.close()
    assert [one.kind for one in kept_work() if one.take_offer()] == [WorkKind.STUDY]


def test_variants_that_were_never_run_are_kept_without_their_files(launch, tmp_path):
    file = shutil.copy(ITEMS, tmp_path)
    user = launch({"problem": file, "moves": 50})
    page = user.window.show_page(PageName.COMPARE)
    page.builder.vary.chosen.emit("chains")
    names = list(page.builder.experiment().variants)
    autosave(user)  # and then no quit, as in a crash
    os.remove(file)  # noqa: PTH107

    take_offer(later := launch())
    page = later.window.pages.current
    assert list(page.builder.experiment().variants) == names
    (problem,) = page.builder.experiment().problems.values()
    assert problem["problem"][0].text == ITEMS.read_text("utf-8")


def test_a_shortlist_comes_back_even_if_another_run_has_replaced_its_own(launch):
    user = launch({"problem": "tsp", "problem.cities": 15, "moves": 300}, at=300)
    page = user.window.show_page(PageName.DECIDE)
    user.wait(lambda: page.ready)
    model = page.decide_model
    model.set_weights([1, 3])
    model.anneal_further(user.snapshot.backend)
    user.wait(lambda: page.ready)
    options = model.decision.options
    assert len(options.points) > options.from_run
    model.set_bounds(0, high=float(options.values[options.front, 0].max()))
    model.set_shortlist([len(options.points) - 1, 0])
    then = model.decision
    user.window.opener.open_setup(Setup(SMALL))
    user.wait(lambda: user.snapshot.problem.name != "tsp")
    user.window.close()

    take_offer(later := launch())
    later.wait(lambda: later.window.pages.current_name == PageName.DECIDE)
    page = later.window.pages.current
    later.wait(lambda: page.ready and bool(page.decide_model.decision.shortlist))
    now = page.decide_model.decision
    for part in ("shortlist", "bounds", "weights", "choice"):
        assert getattr(now, part) == getattr(then, part)
    assert now.options.solutions.tolist() == then.options.solutions.tolist()
    assert now.remaining.tolist() == then.remaining.tolist()


def test_looking_at_the_pages_leaves_nothing_to_offer(launch):
    user = launch(at=300)
    for name in (PageName.COMPARE, PageName.DECIDE):
        user.window.show_page(name)
        user.wait(lambda: user.window.is_idle)
    user.window.close()
    assert [one.kind for one in kept_work()] == [WorkKind.RUN]
    assert not kept_work()[0].take_offer()


def test_ones_own_problem_outlasts_another_run_and_the_next_launch(launch):
    user = launch({"problem": str(ITEMS), "moves": 90}, at=40)
    autosave(user)
    user.window.opener.open_setup(Setup(SMALL))
    user.wait(lambda: user.snapshot.problem.name == "knapsack")
    autosave(user)
    user.window.close()
    launch(at=1).window.close()

    later = launch()
    (own,) = (one for one in kept_menu(later) if "Your problem: items.csv" in one.text())
    own.trigger()
    later.wait(lambda: (later.snapshot.problem.name, later.snapshot.move) == ("items", 40))


@contextmanager
def full_disk():
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "fsync", full)
        yield


def refused_quit(user):
    assert not user.window.close()
    (question,) = (one for one in user.window.findChildren(NotKeptQuestion) if one.isVisible())
    return question


def test_on_a_full_disk_the_autosave_stays_and_is_offered(launch):
    user = launch(at=70)
    autosave(user)
    user.press("Right")
    with full_disk():
        autosave(user)
        assert "No space left" in user.window.banner.message.text()
        refused_quit(user).quit.click()
    assert not user.window.isVisible()
    assert read_run(user.window.autosave.path).move == 70
    take_offer(later := launch())
    later.wait(lambda: later.snapshot.move == 70)


def test_one_can_stay_on_a_full_disk_and_go_on_once_there_is_room(launch):
    user = launch(at=70)
    with full_disk():
        question = refused_quit(user)
    assert "No space left" in question.informativeText()
    QTest.keyClick(question, Qt.Key.Key_Escape)
    user.press("Right")
    autosave(user)
    assert read_run(user.window.autosave.path).move == 71
    user.press("Right")
    assert user.window.close()
    assert [read_run(one.path).move for one in kept_work()] == [72]


def test_variants_alone_are_reason_to_ask_and_are_kept_at_the_next_try(launch):
    user = launch()
    user.window.show_page(PageName.COMPARE).builder.vary.chosen.emit("chains")
    with full_disk():
        refused_quit(user).defaultButton().click()
    assert user.window.close()
    assert sorted(one.kind for one in kept_work()) == [WorkKind.RUN, WorkKind.VARIANTS]


def test_with_no_data_folder_the_run_can_be_saved_elsewhere(launch, monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("MOSA_DATA", str(tmp_path / "file" / "data"))
    user, elsewhere = launch(at=70), tmp_path / "run.mosa"
    monkeypatch.setattr(user.window.services, "ask_save_path", lambda *_: elsewhere)
    question = refused_quit(user)
    assert "Cannot write in" in question.informativeText()
    question.save.click()
    user.wait(elsewhere.exists)
    assert read_run(elsewhere).move == 70
    refused_quit(user).quit.click()
