"""Run the manual's examples as they stand."""

import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from mosa_gui.files.detect import FileKind, kind_of
from mosa_gui.lessons.catalogue import is_lesson
from mosa_gui.lessons.lesson_files import open_lesson
from mosa_gui.paths import resource
from mosa_gui.setups.resolve import resolve
from mosa_gui.setups.setup_files import open_files
from mosa_gui.studies.experiment_files import read_experiment

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# These need a cluster, or minutes. Other tests run each at a small size.
TOO_LARGE = ("--scheduler", "--full")


def blocks(page, language):
    fenced = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)
    return [text for name, text in fenced if name in language]


def commands(page):
    lines = [line for block in blocks(page, ("", "sh")) for line in block.splitlines()]
    return [
        line
        for line in lines
        if line.startswith("mosa-gui ") and not any(flag in line for flag in TOO_LARGE)
    ]


def pages_with(examples):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if examples(page)], ids=lambda page: page.name
    )


@pytest.fixture
def folder(tmp_path, data):
    """Holds the files that the examples name."""
    shutil.copytree(resource("examples"), tmp_path, dirs_exist_ok=True)
    for name in ("tsplib/kroA100.tsp", "tsplib/kroB100.tsp", "tsplib/kroAB100.exact-front.txt"):
        shutil.copy(data / name, tmp_path)
    experiment = blocks(ROOT / "docs/studies.md", ("toml",))[0]
    (tmp_path / "experiment.toml").write_text(
        re.sub(r"runs = \d+", "runs = 3", experiment), encoding="utf-8"
    )
    return tmp_path


@pages_with(commands)
def test_the_commands_succeed(page, folder):
    for line in commands(page):
        words = shlex.split(line, comments=True)[1:]
        # A Python problem's whole budget would take a while, and shows nothing more.
        words += ["--stop-at", "500"] * (words[0] == "run" and "--moves" not in words)
        words += ["--runs", "2"] * (words[0] == "reproduce" and "--runs" not in words)
        done = subprocess.run(
            [sys.executable, "-m", "mosa_gui", *words],
            cwd=folder,
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == 0, f"{line}\n{done.stderr}"


@pages_with(lambda page: blocks(page, ("python",)))
def test_the_python_runs(page, tmp_path):
    for code in blocks(page, ("python",)):
        done = subprocess.run(
            [sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr


@pages_with(lambda page: blocks(page, ("toml",)))
def test_the_toml_opens(page, folder):
    for text in blocks(page, ("toml",)):
        (path := folder / "example.toml").write_text(text, encoding="utf-8")
        if is_lesson(text):
            assert open_lesson(path).steps
        elif kind_of(path) is FileKind.EXPERIMENT:
            assert read_experiment(path).variants
        else:
            assert resolve(open_files([path])).algorithm.settings.moves > 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for name, anchor in re.findall(
        r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")
    ):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings
            ]


@pytest.mark.parametrize("name", ["settings.md", "glossary.md"])
def test_the_generated_pages_are_up_to_date(name):
    remade = runpy.run_path(str(ROOT / "scripts/remake_pages.py"))["PAGES"][name]()
    page = (ROOT / "docs" / name).read_text(encoding="utf-8")
    assert page == remade, "run scripts/remake_pages.py"
