import csv
import json
import math
import os
import subprocess
import sys

import numpy as np
import pytest

from mosa_gui.cli.main import main


def run_json(capsys, *arguments):
    assert main(["run", *map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def in_a_new_process(code, **environment):
    kept = {
        k: v
        for k, v in os.environ.items()
        if k not in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY")
    }
    return subprocess.run(
        [sys.executable, "-c", code], capture_output=True, encoding="utf-8", env=kept | environment
    )


def test_list_names_every_part(capsys):
    assert main(["list", "--json"]) == 0
    names = json.loads(capsys.readouterr().out)
    assert names["rules"][:10] == ["SL", "SC", "SP", "P", "C", "W", "M", "CP", "CC", "CW"]
    assert {"geometric", "linear", "fast", "log", "reheating", "drawn"} <= set(names["schedules"])
    assert {"tsp", "ten-points", "zdt3"} <= set(names["problems"])
    assert {"serafini", "psa", "zhang"} <= set(names["methods"])
    assert {"lessons", "reproductions"} <= names.keys()
    assert main(["list"]) == 0
    assert "schedule.alpha" in capsys.readouterr().out


def test_tours_from_two_files_have_the_lengths_reported(capsys, data):
    files = [data / "tsplib" / name for name in ("kroA100.tsp", "kroB100.tsp")]
    report = run_json(capsys, "--problem", *files, "--method", "PSA", "--moves", "3,000")
    assert (report["moves"], report["compiled"]) == (3000, False)
    for objective, file in enumerate(files):
        cities = np.loadtxt(file, skiprows=6, max_rows=100)[:, 1:]
        for point, tour in zip(report["front"], report["solutions"], strict=True):
            assert sorted(tour) == list(range(1, 101))
            legs = zip(tour, tour[1:] + tour[:1], strict=True)
            assert point[objective] == sum(
                int(math.dist(cities[a - 1], cities[b - 1]) + 0.5) for a, b in legs
            )


def test_the_decision_log_is_in_own_signs_and_full_precision(capsys, tmp_path):
    log, front, both = (tmp_path / name for name in ("log.csv", "front.csv", "both.csv"))
    report = run_json(
        capsys,
        *(
            "--problem",
            "knapsack",
            "--set",
            "problem.items=20",
            "--set",
            "scaling=none",
            "--moves",
            2500,
        ),
        *("--decisions", log, "--front", front, "--solutions", both),
    )
    rows = list(csv.DictReader(log.read_text().splitlines()))
    assert [int(row["move"]) for row in rows] == list(range(2500))
    assert sum(int(row["accepted"]) for row in rows) == report["accepted"]
    for row in rows:
        loss = sum(
            float(row[f"weight_{i}"]) * (float(row[f"current_{i}"]) - float(row[f"candidate_{i}"]))
            for i in (1, 2)
        )
        expected = math.exp(-max(loss, 0) / float(row["temperature"]))
        assert float(row["probability"]) == pytest.approx(expected, rel=1e-9, abs=1e-300)
        assert int(row["accepted"]) == (float(row["draw"]) < float(row["probability"]))
    assert np.loadtxt(front, delimiter=",", skiprows=1, ndmin=2).tolist() == report["front"]
    together = [
        point + items for point, items in zip(report["front"], report["solutions"], strict=True)
    ]
    assert np.loadtxt(both, delimiter=",", skiprows=1, ndmin=2).tolist() == together


def test_both_engines_give_the_same_report(capsys):
    pytest.importorskip("numba")
    slow, fast = (run_json(capsys, "--moves", 2000, "--engine", e) for e in ("python", "compiled"))
    assert (slow.pop("compiled"), fast.pop("compiled")) == (False, True)
    assert slow | {"seconds": 0} == fast | {"seconds": 0}


def test_stop_at_ends_early_on_the_same_schedule(capsys):
    report = run_json(capsys, "--moves", 5000, "--stop-at", 100)
    assert (report["moves"], report["setup"]["moves"]) == (100, 5000)


def test_the_summary_says_when_the_archive_was_thinned(capsys):
    assert main(["run", "--problem", "zdt1", "--moves", "3000", "--set", "archive.limit=10"]) == 0
    printed = capsys.readouterr()
    assert "3,000 of 3,000" in printed.out
    assert "passed its limit of 10" in printed.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("run --moves 0", "moves must be a whole number from 1"),
        ("run --moves many", "not 'many'"),
        ("run --set schedule.start=-1", "schedule.start must be a number of at least 0"),
        ("run --set shedule.start=1", "Did you mean schedule.start?"),
        ("run --set weights.values=[1,2,3]", "one number for each of the 2 objectives"),
        ("run --set chains", "KEY=VALUE"),
        ("run --rule SLL", "Did you mean SL?"),
        ("run --problem missing.tsp", "missing.tsp"),
        ("run --front nowhere/front.csv", "the folder nowhere does not exist"),
        ("run --front a.csv --decisions a.csv", "named for two outputs"),
        ("run half.mosa", "Use `mosa-gui resume`"),
        ("run --stop-at -5", "--stop-at"),
        ("run --fast", "unrecognized arguments: --fast"),
        ("shot --out a.png --size 10x10", "from 320x200"),
        ("shot --out a.png --moves 10 --at 11", "past the end"),
        ("rnu", "Did you mean run?"),
    ],
)
def test_bad_input_gets_one_message_and_status_2(capsys, monkeypatch, tmp_path, arguments, words):
    monkeypatch.chdir(tmp_path)
    assert main(arguments.split()) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert words in printed.err


def test_a_truncated_file_is_named(capsys, data, tmp_path):
    cut = tmp_path / "cut.tsp"
    cut.write_bytes((data / "tsplib" / "kroA100.tsp").read_bytes()[:600])
    assert main(["run", "--problem", str(cut)]) == 2
    assert "cut.tsp" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_file_whose_name_is_not_utf8_can_be_run_and_saved(capsys, tmp_path):
    cities, saved = tmp_path / os.fsdecode(b"caf\xe9.csv"), tmp_path / "a.mosa"
    cities.write_text("name,x,y\na,0,0\nb,3,0\nc,3,4\n")
    run_json(capsys, cities, "--moves", 9, "--save", saved)
    assert main(["resume", str(saved), "--front", str(tmp_path / "a.csv")]) == 0
    assert (tmp_path / "a.csv").read_text() == "Length on caf?\n12.0\n"


def test_run_needs_neither_qt_nor_numba():
    done = in_a_new_process(
        "import sys; sys.modules['PySide6'] = sys.modules['numba'] = None\n"
        "from mosa_gui.cli.main import main\n"
        "assert main(['run', '--moves', '1e8', '--stop-at', '50', '--json']) == 0\n"
        "assert main(['list']) == 0\n"
        "sys.exit(main(['run', '--engine', 'compiled']))"
    )
    assert json.loads(done.stdout.splitlines()[0])["compiled"] is False
    assert (done.returncode, "needs numba" in done.stderr) == (2, True)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_the_window_says_what_works():
    done = in_a_new_process("import sys; from mosa_gui.cli.main import main; sys.exit(main([]))")
    assert (done.returncode, "no display" in done.stderr) == (2, True)


def test_shot_pictures_the_window_without_a_display(tmp_path):
    from PIL import Image

    out = tmp_path / "window.png"
    arguments = [
        "shot",
        "--moves",
        "900",
        "--at",
        "500",
        "--size",
        "1400x800",
        "--dark",
        "--out",
        str(out),
    ]
    done = in_a_new_process(
        f"import sys; from mosa_gui.cli.main import main; sys.exit(main({arguments}))"
    )
    assert (done.returncode, done.stderr) == (0, "")
    with Image.open(out) as picture:
        pixels = np.array(picture.convert("RGB"))
    assert pixels.shape == (800, 1400, 3)
    assert pixels.mean() < 80
    assert (pixels[100:500, 300:950] == (0x56, 0xB4, 0xE9)).all(axis=2).sum() > 200  # the archive


@pytest.mark.parametrize(
    "how", ["--problem {0} --front {0}", "{0} --save {0}", "{0} --decisions {0}"]
)
def test_an_output_never_replaces_an_input(capsys, tmp_path, how):
    cities = tmp_path / "cities.csv"
    cities.write_text(text := "name,x,y\na,0,0\nb,1,0\nc,1,2\nd,0,3\n")
    assert main(["run", "--moves", "20", *(word.format(cities) for word in how.split())]) == 2
    assert ("this run's input" in capsys.readouterr().err, cities.read_text()) == (True, text)
