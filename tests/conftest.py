import os
from pathlib import Path

import pytest
from hypothesis import settings

from mosa_gui.cli.display import name_font_folder

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
name_font_folder()
os.environ["MOSA_SPECIALISE"] = "0"  # or each long run would leave a compiler working

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of public benchmark files, which the project does not hold."""
    folder = os.environ.get("MOSA_TEST_DATA")
    if not folder:
        pytest.skip("MOSA_TEST_DATA does not name the folder of public benchmark files")
    if not Path(folder).is_dir():
        pytest.fail(f"MOSA_TEST_DATA is {folder}, which is not a folder")
    return Path(folder).resolve()


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path_factory, monkeypatch):
    """Keep tests away from the user's autosaves, recent files and progress."""
    monkeypatch.setenv("MOSA_DATA", str(tmp_path_factory.mktemp("data")))
