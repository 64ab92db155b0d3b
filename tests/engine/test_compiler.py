import errno
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from mosa_gui.engine.jit import code_cache, compiler
from mosa_gui.engine.jit.fingerprint import fingerprint
from mosa_gui.engine.jit.kernel import ENTRIES
from mosa_gui.engine.rules.base import by_kind
from mosa_gui.problems.tours.problem import apply_two_opt
from tests.engine.running import (
    FASTEST,
    finish,
    finished,
    needs_compiler,
    outcome,
    python_problem,
    resolve_choices,
)

pytestmark = needs_compiler


@pytest.fixture(autouse=True)
def no_bundle(tmp_path, monkeypatch):
    """These tests also run on an installed bundle, whose own code would be found first."""
    monkeypatch.setattr(code_cache, "BUNDLED", tmp_path / "no bundle")


def reversed_by(backend):
    tour = np.arange(5.0)
    backend(apply_two_opt)(np.array([1.0, 3.0]), tour)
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


@pytest.mark.parametrize("failing", ["numba.core.caching.IndexDataCacheFile.save", "os.mkdir"])
def test_a_full_disk_costs_only_the_cache(tmp_path, monkeypatch, caplog, failing):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(failing, full)
    backend = compiler.Compiled(tmp_path)
    assert reversed_by(backend) == [0, 3, 2, 1, 4]
    assert backend(apply_two_opt).signatures
    assert f"cannot be kept in {tmp_path}: No space left on device" in caplog.text
    assert not compiler.Compiled(tmp_path).is_ready([apply_two_opt])


def test_each_processor_has_a_cache_of_its_own(monkeypatch):
    def folder_on(processor):
        monkeypatch.setattr("llvmlite.binding.get_host_cpu_name", lambda: processor)
        return code_cache.compiler_name.__wrapped__()

    monkeypatch.delenv("NUMBA_CPU_NAME", raising=False)
    assert folder_on("skylake") == folder_on("skylake") != folder_on("znver3")
    monkeypatch.setenv("NUMBA_CPU_NAME", "generic")
    assert folder_on("skylake") == folder_on("znver3")


def test_a_partly_compiled_engine_compiles_nothing_and_makes_the_same_run():
    resolved = resolve_choices({"moves": 300})
    backend = compiler.Compiled(FASTEST.folder)
    partly = compiler.PartlyCompiled(backend)
    assert not resolved.start(partly).compiled
    for entry in resolved.algorithm.entries:
        backend(entry)
    run = finish(resolved, partly)
    assert run.compiled
    assert outcome(run) == outcome(finish(resolved))
    assert not resolve_choices({"moves": 300, "rule": "W"}).start(partly).compiled
    assert sum(map(backend.has_loaded, ENTRIES)) == len(resolved.algorithm.entries)


@pytest.mark.parametrize("damaged", [None, "nbi", "nbc"])
def test_a_bundles_code_is_used_if_it_is_sound_and_is_never_written(tmp_path, monkeypatch, damaged):
    bundle, cache = tmp_path / "bundle", tmp_path / "cache"
    reversed_by(compiler.Compiled(bundle / code_cache.compiler_name()))
    for file in bundle.rglob(f"*.{damaged}"):
        file.write_bytes(file.read_bytes()[:100])
    before = {file: file.stat().st_mtime_ns for file in bundle.rglob("*")}
    monkeypatch.setattr(code_cache, "BUNDLED", bundle)
    assert reversed_by(compiler.Compiled(cache)) == [0, 3, 2, 1, 4]
    assert cache.exists() == bool(damaged)
    assert {file: file.stat().st_mtime_ns for file in bundle.rglob("*")} == before


def test_two_threads_keep_each_entry_in_its_own_folder(tmp_path, monkeypatch):
    """The folder is a global setting of numba's. Here each thread dawdles after setting it."""
    machine_code = compiler._machine_code
    monkeypatch.setattr(compiler, "_machine_code", lambda *a: time.sleep(0.2) or machine_code(*a))
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda entry: compiler.Compiled(tmp_path)(entry), [apply_two_opt, by_kind]))
    assert [len(list(folder.glob("*.nbc"))) for folder in tmp_path.iterdir()] == [1, 1]


def test_cancelled_loading_does_not_claim_to_be_ready(tmp_path):
    backend = compiler.Compiled(tmp_path)
    backend.load_all(cancelled=lambda: True)
    assert not backend.is_ready()


def test_plain_python_objectives_run_interpreted():
    run = finished({"moves": 20}, python_problem([lambda x: x], [(0, 1)]))
    assert (run.move, run.compiled) == (20, False)


OUTER = """
from mosa_gui.engine.jit.kernel import compiled_entry
import inner

@compiled_entry
def outer(x: float) -> float:
    return inner.times(x)
"""
INNER = """
from mosa_gui.engine.jit.kernel import kernel

FACTOR = {factor}

@kernel
def times(x: float) -> float:
    return FACTOR * x {tail}
"""
CALL = """
import sys; sys.path.append(".")  # which a bundle's Python leaves out
from mosa_gui.engine.jit.compiler import compiled
from outer import outer
print(compiled()(outer)(10.0))
"""


def test_an_edit_in_another_file_compiles_again_and_a_move_of_the_source_does_not(tmp_path):
    def result_and_versions(folder, factor, tail=""):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "outer.py").write_text(OUTER, encoding="utf-8")
        inner = INNER.format(factor=factor, tail=tail)
        (tmp_path / folder / "inner.py").write_text(inner, encoding="utf-8")
        environment = os.environ | {"MOSA_CACHE": str(tmp_path / "cache")}
        printed = subprocess.check_output(
            [sys.executable, "-c", CALL], cwd=tmp_path / folder, env=environment
        )
        return float(printed), len(list(tmp_path.rglob("*.nbc")))

    assert result_and_versions("first", 2) == (20, 1)
    assert result_and_versions("moved", 2, "# with a comment") == (20, 1)
    assert result_and_versions("constant", 3) == (30, 2)
    assert result_and_versions("formula", 3, "+ 1") == (31, 3)


def test_another_process_finds_every_entry_under_the_same_fingerprint():
    """A constant that is described by its address would have it compiled at every start."""
    program = (
        "import mosa_gui.setups.resolve\n"
        "from mosa_gui.engine.jit.fingerprint import fingerprint\n"
        "from mosa_gui.engine.jit.kernel import ENTRIES\n"
        "print(*map(fingerprint, ENTRIES))"
    )
    theirs = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert set(theirs) == {fingerprint(entry) for entry in ENTRIES}
