import numpy as np
import pytest

from mosa_gui.engine import code_cache, compiler
from mosa_gui.problems.tours import apply_two_opt
from tests.engine.running import finished, needs_compiler, python_problem

pytestmark = needs_compiler


def reversed_by(speed):
    tour = np.arange(5.0)
    speed(apply_two_opt)(np.array([1.0, 3.0]), tour)
    return tour.tolist()


@pytest.mark.parametrize("suffix", ["nbi", "nbc"], ids=["index", "code"])
@pytest.mark.parametrize("share", [0, 0.5], ids=["empty", "cut short"])
def test_a_damaged_cache_is_rebuilt(tmp_path, suffix, share):
    reversed_by(compiler.Compiled(tmp_path))
    (file,) = tmp_path.rglob(f"*.{suffix}")
    whole = file.read_bytes()
    file.write_bytes(whole[: int(len(whole) * share)])
    assert reversed_by(compiler.Compiled(tmp_path)) == [0, 3, 2, 1, 4]
    assert file.stat().st_size > 0.9 * len(whole)


def test_machine_code_with_a_hole_in_it_is_never_loaded(tmp_path):
    reversed_by(compiler.Compiled(tmp_path))
    (file,) = tmp_path.rglob("*.nbc")
    whole = file.read_bytes()
    file.write_bytes(damaged := whole[:200] + bytes(1000) + whole[1200:])
    assert reversed_by(compiler.Compiled(tmp_path)) == [0, 3, 2, 1, 4]
    assert file.read_bytes() != damaged


def test_a_cache_that_cannot_be_written_gives_way_to_a_temporary_folder(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("MOSA_CACHE", str(tmp_path / "file" / "cache"))
    folder = code_cache.code_folder.__wrapped__()
    assert reversed_by(compiler.Compiled(folder)) == [0, 3, 2, 1, 4]
    assert list(folder.rglob("*.nbc"))


def test_cancelled_loading_does_not_claim_to_be_ready(tmp_path):
    speed = compiler.Compiled(tmp_path)
    speed.load_all(cancelled=lambda: True)
    assert not speed.is_ready()


def test_plain_python_objectives_run_interpreted():
    run = finished({"moves": 20}, python_problem([lambda x: x], [(0, 1)]))
    assert (run.move, run.compiled) == (20, False)
