from dataclasses import replace

import numpy as np
import pytest

from mosa_gui.files.sources import Source
from mosa_gui.ui.widgets.theme import theme

DENSE = {"problem": "sch", "moves": 6000, "schedule": "constant", "schedule.start": 1e-6}


def archive_pixels(plane):
    """Mark the pixels of the plot that have the archive's colour, with a row for each y."""
    image = plane.viewport().grab().toImage()
    pixels = np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1)
    return pixels == theme().colour("archive").rgb()


def without_chains(scene, front, **changes):
    """Their rings would hide members."""
    snapshot = scene.snapshot
    hidden = np.full_like(snapshot.points, np.nan)
    snapshot = replace(snapshot, front=front, points=hidden, latest=None)
    return replace(scene, snapshot=snapshot, **changes)


@pytest.mark.parametrize("zoom", [1, 0.3])
@pytest.mark.parametrize("choices", [DENSE, {"problem": "knapsack", "moves": 600}])
def test_every_member_in_view_is_drawn_and_nothing_is_drawn_off_the_staircase(
    open_window, choices, zoom
):
    user = open_window(choices, at=choices["moves"])
    plane, front = user.page.space.plane, user.snapshot.front
    user.page.space.zoom_to("Front")
    plane.box.scaleBy((zoom, zoom), center=user.snapshot.problem.own_signs(front[len(front) // 2]))
    plane.by_hand = True
    plane.draw(without_chains(user.page.controller.scene, front))
    drawn, members = np.argwhere(archive_pixels(plane))[:, ::-1], plane.project(front)
    area = plane.box.sceneBoundingRect()
    in_view = [member for member in members if area.contains(*member)]
    assert in_view
    assert max(np.abs(drawn - member).max(axis=1).min() for member in in_view) <= 2
    corners = np.column_stack([members[1:, 0], members[:-1, 1]])
    path = np.stack([np.vstack([members[:-1], corners]), np.vstack([corners, members[1:]])])
    low, high = path.min(axis=0) - 5, path.max(axis=0) + 5
    assert all(((low <= pixel) & (pixel <= high)).all(axis=1).any() for pixel in drawn[::7])


def test_a_quick_frame_shows_the_new_archive_just_as_a_full_one_does(open_window):
    user = open_window(DENSE, at=6000)
    plane, scene, front = user.page.space.plane, user.page.controller.scene, user.snapshot.front
    plane.by_hand = True
    plane.draw(without_chains(scene, front, too_fast=True))
    before = plane.viewport().grab().toImage()
    later = without_chains(scene, front[::40], too_fast=True)
    assert plane.draw_quickly(later)
    quick = plane.viewport().grab().toImage()
    plane.draw(later)
    plane.keep_picture_of_items(False)
    assert before != quick == plane.viewport().grab().toImage()


def test_chains_that_found_no_defined_start_do_not_hang_the_plot(open_window):
    text = '[variables]\nx = [0, 1]\n[objectives]\na = "min sqrt(x - 0.99999)"\nb = "min x"\n'
    user = open_window({"problem": [Source("narrow.toml", text)]})
    assert np.isnan(user.snapshot.points).any()
    assert not archive_pixels(user.page.space.plane).any()
