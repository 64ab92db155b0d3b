"""What the lessons draw: runs side by side, undecided moves, aims, stacks and Quality's area."""

import numpy as np
import pytest
from PySide6.QtGui import QImage, QPainter

import mosa_gui
from mosa_gui.errors import InputError
from mosa_gui.lessons.lesson_files import open_lesson
from mosa_gui.runs.history import History
from mosa_gui.runs.snapshot import Phase, take_snapshot
from mosa_gui.setups.resolve import resolve
from mosa_gui.setups.setup import Setup
from mosa_gui.ui.views.objective_space.aim_marks import cone_directions, ray_ends
from mosa_gui.ui.views.objective_space.move_marks import stacks
from mosa_gui.ui.views.objective_space.quality_area import dominated_outline, draw_area

RACE = """
format = 2
[[step]]
title = "Race"
show = ["solution", "space"]
settings = ["moves"]
at = 200
[step.setup]
problem = { name = "tsp", cities = 9, objectives = 1 }
method = "classic"
moves = 400
seed = 5
[step.beside]
Climber = { method = "hill-climb" }

[[step]]
title = "Alone"
show = ["solution", "decision"]
at = 7
line = 3
"""


def lesson_in(folder, text=RACE):
    (folder / "race.toml").write_text(text)
    return folder / "race.toml"


def start_of(choices):
    return take_snapshot(History(resolve(Setup({"problem": "zdt2", "moves": 10} | choices))))


def test_a_run_beside_keeps_pace_with_the_steps_own_and_ends_with_the_step(student, tmp_path):
    def climbed(moves):
        problem = {"name": "tsp", "cities": 9, "objectives": 1}
        return mosa_gui.run(problem=problem, method="hill-climb", moves=moves, seed=5).front[0][0]

    card = student.run.solution
    student.open(lesson_in(tmp_path))
    assert card.beside.views[0].shown_solution.point[0] == climbed(200)
    assert student.run.space.cost.overlays[0].xData.max() == 200
    student.set("moves", 10)
    student.settle()
    student.play()
    assert card.beside.views[0].shown_solution.point[0] == climbed(10) > climbed(200)
    student.panel.go_to_step(2)
    student.settle()
    assert (card.beside, card.view.isVisible()) == (None, True)
    assert student.run.controller.scene.snapshot.phase == Phase.COMPARE
    assert student.run.inspector.explanation.verdict == ""


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('{ method = "hill-climb" }', "{ moves = 9 }", "Leave moves out"),
        ('{ method = "hill-climb" }', "{ problem.cities = 5 }", "Leave problem.cities out"),
        ('{ method = "hill-climb" }', '"hill-climb"', "a name and its settings"),
        ('"hill-climb"', '"hill-clim"', "Did you mean hill-climb"),
        ("line = 3", "line = 6", "from 1 to 5"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, old, new, cause):
    line = RACE[: RACE.index(old)].count("\n") + 1
    with pytest.raises(InputError, match=f"line {line}, .*{cause}"):
        open_lesson(lesson_in(tmp_path, RACE.replace(old, new)))


def test_the_shaded_area_is_the_quality(open_window):
    user = open_window({"problem": "ten-points", "chains": 1}, at=3)
    user.wait(lambda: user.page.is_idle)
    user.click(user.page.quality.area)
    plane = user.page.space.plane

    def area(front):  # by the shoelace formula
        x, y = dominated_outline(front, plane.area_corner).T
        return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2

    share = area(user.snapshot.front) / area(plane.display.reference.points)
    assert 0 < share < 1
    assert share == pytest.approx(user.page.quality_model.curve[-1, 1])
    assert "area dominated" in [entry.text for entry in user.page.space.key.entries]
    assert not user.window.grab().isNull()


@pytest.mark.parametrize("angle", [90, 120, 180])
def test_a_cone_is_drawn_at_its_angle_around_the_way_to_the_bottom_left(angle):
    snapshot = start_of({"rule": "CP", "rule.angle": angle, "scaling": "none"})
    steps = cone_directions(snapshot, np.diag([1.0, -1.0]))  # pixels run downwards
    assert np.degrees(np.arccos(steps[0] @ steps[-1])) == pytest.approx(angle, abs=1)
    assert steps[len(steps) // 2] == pytest.approx([-(0.5**0.5), 0.5**0.5], abs=0.01)


def test_a_chebyshev_line_holds_the_points_where_both_objectives_count_equally():
    choices = {"rule": "SC", "chains": 1, "weights.values": [1, 3], "rule.reference": [-1, 0]}
    (end,) = ray_ends(start_of(choices | {"scaling": "none"}))
    assert 1 * (end[0] + 1) == pytest.approx(3 * end[1])


def test_rings_that_hide_each_other_are_counted(qapp):
    pixels = np.array([[10, 10], [90, 90], [11, 10], [40, 10], [90, 90], [9, 10]], float)
    assert [(at.tolist(), count) for at, count in stacks(pixels)] == [([10, 10], 3), ([90, 90], 2)]


def test_a_step_that_reads_no_quality_does_not_wait_for_a_reference(student):
    student.run.quality_model.postpone(10**7)
    student.open("two-goals", 2)
    assert student.run.controller.scene.snapshot.phase == Phase.PROPOSE
    student.choose("The candidate, at the arrow's head")
    student.await_task()
    assert student.view.result.isVisible()
    assert student.run.quality_model.scorer is None


@pytest.mark.parametrize("front", [[[10, 40], [70, 30]], []])
def test_the_missed_area_is_what_only_the_reference_dominates(qapp, front):
    front, reference = np.reshape(front, (-1, 2)).astype(float), np.array([[20.0, 60], [50, 10]])
    image = QImage(200, 200, QImage.Format.Format_RGB32)
    image.fill(0xFFFFFFFF)
    with QPainter(image) as painter:
        draw_area(painter, front, reference, np.array([190.0, 190]), lambda points: points)
    for place in np.mgrid[5:100:10, 5:100:10].reshape(2, -1).T:
        colour = image.pixelColor(*place.tolist())
        dominated = (front < place).all(axis=1).any()
        missed = (reference < place).all(axis=1).any() and not dominated
        assert (colour.blue() > colour.red(), colour.red() > colour.blue()) == (dominated, missed)
