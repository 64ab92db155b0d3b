"""Follow docs/extending.md in a copy of the project, and run tests there."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import mosa_gui

ROOT = Path(__file__).parents[2]
# The tests of every rule and every schedule, for the guide's two.
SHARED = [
    "tests/engine/test_rules.py",
    "tests/engine/test_edge_cases.py",
    "tests/explain/test_explanation.py",
    "tests/ui/views/inspector/test_inspector.py",
]


def examples():
    """Map each file that the guide writes in to its code."""
    page = (ROOT / "docs/extending.md").read_text(encoding="utf-8")
    found = re.findall(r"^```py\w*\n# (\S+\.py).*?\n(.*?)^```", page, re.M | re.S)
    return dict(found)


def follow_the_guide(copy):
    shutil.copytree(Path(mosa_gui.__file__).parent, copy / "mosa_gui")
    for name in ("tests", "resources", "docs"):
        shutil.copytree(ROOT / name, copy / name)
    shutil.copy(ROOT / "pyproject.toml", copy)
    for name, code in examples().items():
        path = copy / name
        if path.name == "catalogue.py":
            before, opening, after = re.split(
                r"^(PROBLEMS.*\n)", path.read_text("utf-8"), flags=re.M
            )
            code = (
                f"{before}from mosa_gui.problems.teams.problem import Teams\n{opening}{code}{after}"
            )
        elif path.exists():
            code = path.read_text("utf-8") + code
        elif "views" in path.parts:  # a test adds the picture, once it has seen the plain one
            continue
        elif not path.parent.exists():
            path.parent.mkdir()
            path.with_name("__init__.py").touch()
        path.write_text(code, "utf-8")


def test_the_examples_work_as_the_guide_says(tmp_path):
    follow_the_guide(tmp_path)
    arguments = ["tests/extending/in_the_copy.py", *SHARED, "-k", "in_the_copy or euclid or bell"]
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-v", "-p", "no:cacheprovider", *arguments],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-6000:] + done.stderr
    for file in arguments[:-2]:
        assert re.search(f"{file}::.* PASSED", done.stdout), file
