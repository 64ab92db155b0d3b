import csv
import json
import re
import shlex
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from PySide6.QtGui import QGuiApplication, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QPushButton

from mosa_gui.cli.main import main
from mosa_gui.files.sources import Source
from mosa_gui.problems.graphs import ten_points
from mosa_gui.setups.setup_files import read_setup
from mosa_gui.ui.shell.gif_export import GifExport
from mosa_gui.ui.widgets.figure_export import copy_figure, figure_around, save_figure
from mosa_gui.ui.widgets.progress_dialog import ProgressDialog

ARCHIVE_BLUE = (0x00, 0x72, 0xB2)
ODD_NAMES = Source(
    "odd.toml",
    '[variables]\nx = [0, 1]\n[objectives]\n"=1+<i>a</i>&" = "min x"\n"b\\u0007" = "min 1 - x"\n',
)


def blue_in(path):
    """Return the share of a picture that has the archive's colour, and the middle of it."""
    with Image.open(path) as picture:
        pixels = np.array(picture.convert("RGB"), int)
    blue = np.abs(pixels - ARCHIVE_BLUE).max(axis=2) < 30
    return blue.mean(), np.argwhere(blue).mean(axis=0) / blue.shape


def test_png_and_svg_show_the_archive_alike_and_leave_the_screen_as_it_was(open_window, tmp_path):
    user = open_window(at=2000)
    card = user.page.space
    user.wait(lambda: user.window.is_idle)
    before = card.geometry(), card.plane.geometry(), card.weights.isVisible()
    save_figure(card, tmp_path / "a.png")
    with Image.open(tmp_path / "a.png") as picture:
        size = picture.size
    assert size == pytest.approx((2560, 1440), abs=3)

    save_figure(card, tmp_path / "a.svg")
    assert "non-scaling-stroke" not in (tmp_path / "a.svg").read_text("utf-8")
    drawn = QImage(*size, QImage.Format.Format_RGB32)
    with QPainter(drawn) as painter:
        QSvgRenderer(str(tmp_path / "a.svg")).render(painter)
    drawn.save(str(tmp_path / "b.png"))
    (share, middle), (drawn_share, drawn_middle) = (blue_in(tmp_path / f"{n}.png") for n in "ab")
    assert share > 0.001
    assert drawn_share == pytest.approx(share, rel=0.3)
    assert drawn_middle == pytest.approx(middle, abs=0.03)
    user.wait()
    assert (card.geometry(), card.plane.geometry(), card.weights.isVisible()) == before


@pytest.mark.parametrize("size", [(1024, 768), (1920, 1080)])
def test_figures_have_slide_sized_type_and_no_hints_for_the_mouse(open_window, tmp_path, size):
    user = open_window({"problem.objectives": 3}, at=300, size=size)
    views = [user.page.space, user.page.temperature]
    for name in ("Run", "Chain", "Decide"):
        page = user.window.show_page(name)
        user.wait(lambda: user.window.is_idle)
        if name != "Run":
            views = [page.graph_card, page.bars] if name == "Chain" else [page.views.front]
        for view in views:
            save_figure(view, tmp_path / "a.svg")
            root = ElementTree.parse(tmp_path / "a.svg").getroot()
            assert not re.search("drag|click|press", "".join(root.itertext()), re.IGNORECASE)
            width = float(root.get("viewBox").split()[2])
            assert float(root.get("width").removesuffix("mm")) == pytest.approx(338.7, abs=1)
            sizes = [float(text.get("font-size")) for text in root.findall(".//{*}text")]
            assert min(sizes) / width * 960 >= 17  # points, on a slide 960 points wide


def test_no_clip_hides_the_axes_or_the_graph_in_svg(open_window, tmp_path):
    """Qt's own renderer ignores clips, so this reads them as a browser would."""
    user = open_window()
    user.window.show_page("Chain")
    user.wait(lambda: user.window.is_idle)
    save_figure(user.window.pages.current.graph_card, tmp_path / "a.svg")
    root, lines = ElementTree.parse(tmp_path / "a.svg").getroot(), []
    for layer in root.findall("{*}g"):
        clip = root.find(f".//*[@id='{layer.get('clip-path')[5:-1]}']/{{*}}rect")
        x, y, width, height = (float(clip.get(key)) for key in ("x", "y", "width", "height"))
        for line in layer.findall(".//{*}polyline"):
            ends = np.array([end.split(",") for end in line.get("points").split()], float)
            assert ((ends >= [x, y]) & (ends <= [x + width, y + height])).all()
            lines.append(np.ptp(ends, axis=0))
    across, up = np.transpose(lines)
    assert (sum((across == 0) & (up > 150)), sum((up == 0) & (across > 400))) == (1, 1)
    assert sum((across > 0) & (up > 0)) == len(ten_points().links)


def test_every_view_of_every_page_exports(open_window, tmp_path):
    user = open_window(at=300)
    count = 0
    for name in ("Run", "Chain", "Decide"):
        user.window.show_page(name)
        user.wait()
        for view in user.window.exporter.views():
            for ending in ("svg", "PDF"):
                save_figure(view, tmp_path / f"a.{ending}")
            assert (tmp_path / "a.PDF").read_bytes().startswith(b"%PDF")
            assert len(list(ElementTree.parse(tmp_path / "a.svg").iter())) > 5
            count += 1
    assert count > 10
    user.window.show_page("Run")
    copy_figure(user.page.temperature)
    assert QGuiApplication.clipboard().image().width() >= 2000


def test_a_tab_outside_any_card_is_one_figure_with_its_key(open_window, tmp_path):
    user = open_window()
    page = user.window.show_page("Chain")
    page.tabs.setCurrentWidget(page.curves)
    user.wait(lambda: page.curves.pareto.box.viewRange()[0][0] < -2)
    assert figure_around(page.curves.points) is page.curves
    assert page.curves in user.window.exporter.views()
    for view in (page.curves.points, page.curves):
        save_figure(view, tmp_path / "a.svg")
    words = [text.text for text in ElementTree.parse(tmp_path / "a.svg").findall(".//{*}text")]
    assert ("".join(words).count("Temperature"), "Weak (W)" in words) == (3, True)
    page.tabs.setCurrentWidget(page.matrix)
    user.wait()
    save_figure(page.matrix, tmp_path / "a.pdf")  # Qt warns if it has to draw a table's corner


def test_users_names_stay_text_in_svg_and_csv(open_window, tmp_path):
    user = open_window({"problem": [ODD_NAMES]}, at=50)
    save_figure(user.page.space, tmp_path / "a.svg")
    words = "".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    assert ("=1+<i>a</i>&" in words, "Weights" in words) == (True, False)
    user.window.saver.save_front(tmp_path / "a.csv")
    user.wait(user.window.banner.isVisible)
    header, *rows = csv.reader((tmp_path / "a.csv").read_text("utf-8").splitlines())
    assert header == ["'=1+<i>a</i>&", "b\a", "x"]
    assert [float(row[2]) for row in rows] == user.snapshot.front[:, 0].tolist()


def test_the_decision_log_includes_the_changes_made_on_the_way(open_window, tmp_path):
    user = open_window(at=600)
    user.set("rule", "always")
    user.go_to(1500)
    user.window.saver.save_decisions(tmp_path / "log.csv")
    user.wait(user.window.banner.isVisible)
    rows = list(csv.DictReader((tmp_path / "log.csv").read_text("utf-8").splitlines()))
    assert (len(rows), sum(int(row["accepted"]) for row in rows)) == (1500, user.snapshot.accepted)
    assert {row["probability"] for row in rows[599:]} == {"1.0"}


def test_a_gif_runs_from_start_to_end_and_the_run_goes_back(open_window, tmp_path):
    user = open_window({"moves": 12}, at=12)
    user.go_to(5)
    GifExport(user.window.services, user.page, tmp_path / "a.gif")
    user.wait(user.window.banner.isVisible)
    with Image.open(tmp_path / "a.gif") as gif:
        assert gif.n_frames == 13
    user.wait(lambda: user.snapshot.move == 5)


def test_a_cancelled_gif_writes_nothing(open_window, tmp_path):
    user = open_window(at=2000)
    gif = GifExport(user.window.services, user.page, tmp_path / "a.gif")
    user.wait(lambda: 0 < user.snapshot.move < 2000)
    user.click(gif.findChild(QPushButton))
    user.wait(
        lambda: (
            user.snapshot.move == 2000
            and not any(w.isVisible() for w in user.window.findChildren(ProgressDialog))
        )
    )
    assert list(tmp_path.iterdir()) == []


def test_a_fault_in_the_run_ends_the_gif_and_stays_on_screen(open_window, tmp_path):
    user = open_window({"moves": 12}, at=12)
    GifExport(user.window.services, user.page, tmp_path / "a.gif")
    user.page.controller.read(lambda history: 1 / 0)
    user.wait(lambda: not any(one.isVisible() for one in user.window.findChildren(ProgressDialog)))
    assert "ZeroDivisionError" in user.window.banner.message.text()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.skipif(sys.platform == "win32", reason="shlex splits as POSIX shells do")
def test_the_copied_command_and_the_saved_setup_repeat_the_run(open_window, tmp_path, capsys):
    user = open_window({"method": "psa", "moves": 400, "rule": "C"}, at=400)
    user.press("Ctrl+Shift+C")
    assert main([*shlex.split(QGuiApplication.clipboard().text())[1:], "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["front"] == user.snapshot.front.tolist()
    user.window.saver.save_setup(tmp_path / "a.toml")
    user.wait((tmp_path / "a.toml").exists)
    assert read_setup(tmp_path / "a.toml") == user.snapshot.resolved.setup
