import re
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mosa_gui.errors import InputError
from mosa_gui.files.text import read_text
from mosa_gui.files.tsplib import is_tsplib, read_tsplib

TRIANGLE = """NAME : triangle
TYPE : TSP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 2.5 0
3 0 6.1
EOF
"""
LISTED = """TYPE: TSP
DIMENSION: 4
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: {}
EDGE_WEIGHT_SECTION
{}
"""
FOUR = LISTED.format("UPPER_ROW", "12 13 14\n23 24\n34")


def read(text):
    return read_tsplib(Path("map.tsp"), text)


def load(path):
    text = read_text(path)
    assert is_tsplib(text)
    return read_tsplib(path, text)


def test_every_optimal_tour_has_its_published_length(data):
    folder = data / "tsplib"
    lengths = dict(re.findall(r"(\w+) : (\d+)", (folder / "optimal-lengths-tsp.txt").read_text()))
    tours = sorted(folder.glob("*.opt.tour"))
    assert len(tours) >= 8
    for path in tours:
        name = path.name.split(".")[0]
        listed = path.read_text().split("TOUR_SECTION")[1].split("-1")[0]
        tour = np.array(listed.split(), dtype=int) - 1
        distances = load(folder / f"{name}.tsp").distances
        assert sorted(tour) == list(range(len(distances)))
        assert distances[tour, np.roll(tour, -1)].sum() == int(lengths[name]), name


def test_every_public_map_has_whole_distances_and_a_zero_diagonal(data):
    for path in (data / "tsplib").glob("*.*tsp"):
        city_map = load(path)
        distances = city_map.distances
        assert city_map.name == path.stem
        assert (distances == distances.round()).all()
        assert not distances.diagonal().any()
        assert (distances == distances.T).all() == (path.suffix == ".tsp")


def test_maps_are_drawn_from_display_data_or_with_north_up(data):
    assert load(data / "tsplib/bays29.tsp").coordinates[-1].tolist() == [360, 1980]
    assert load(data / "tsplib/gr24.tsp").coordinates is None
    ithaca = load(data / "tsplib/ulysses16.tsp").coordinates[0]
    assert ithaca == pytest.approx([20 + 42 / 60, 38 + 24 / 60])


@pytest.mark.parametrize(
    ("metric", "sides"), [("EUC_2D", [3, 6, 7]), ("CEIL_2D", [3, 7, 7]), ("ATT", [1, 2, 3])]
)
def test_each_metric_rounds_in_its_own_way(metric, sides):
    distances = read(TRIANGLE.replace("EUC_2D", metric)).distances
    assert distances[[0, 0, 1], [1, 2, 2]].tolist() == sides


@pytest.mark.parametrize(
    ("layout", "listed"),
    [
        ("FULL_MATRIX", "0 12 13 14 12 0 23 24 13 23 0 34 14 24 34 0"),
        ("UPPER_ROW", "12 13 14 23 24 34"),
        ("LOWER_ROW", "12 13 23 14 24 34"),
        ("UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"),
        ("LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"),
        ("UPPER_COL", "12 13 23 14 24 34"),
        ("LOWER_COL", "12 13 14 23 24 34"),
        ("UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0"),
        ("LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0"),
    ],
)
def test_every_layout_gives_the_same_matrix(layout, listed):
    expected = [[0, 12, 13, 14], [12, 0, 23, 24], [13, 23, 0, 34], [14, 24, 34, 0]]
    assert read(LISTED.format(layout, listed)).distances.tolist() == expected


def test_an_asymmetric_matrix_runs_from_row_to_column_and_must_say_atsp():
    text = LISTED.format("FULL_MATRIX", " ".join(map(str, range(16))))
    assert read(text.replace("TSP", "ATSP")).distances[1].tolist() == [4, 0, 6, 7]
    with pytest.raises(InputError, match=r"city 1 to city 2 .* ATSP"):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        TRIANGLE.lower(),
        TRIANGLE.replace(" ", "\t"),
        TRIANGLE.replace("\n", " \n\n"),
        TRIANGLE.replace(".", ","),
        TRIANGLE.replace("EOF\n", ""),
        TRIANGLE.replace("1 0 0\n2 2.5 0", "2 2.5 0\n1 0 0"),
        "Homework 3\n" + TRIANGLE,
    ],
)
def test_the_way_a_file_is_typed_does_not_matter(text):
    assert is_tsplib(text)
    assert read(text).coordinates.tolist() == [[0, 0], [2.5, 0], [0, 6.1]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TRIANGLE.replace(": TSP", ": CVRP"), 'line 2: TYPE "CVRP" is not supported'),
        (TRIANGLE.replace("EUC_2D", "EUC_3D"), 'line 4: .*"EUC_3D" is not supported'),
        (TRIANGLE.replace("EOF", "FIXED_EDGES_SECTION"), "FIXED_EDGES_SECTION is not supported"),
        (TRIANGLE.replace(": 3", ": 5001"), "line 3: .* 3 to 5,000, not 5,001"),
        (TRIANGLE.replace(": 3", ": 2"), "3 to 5,000"),
        (TRIANGLE.replace(": 3", ": 4"), "3 of the 4 cities.*cut short"),
        (TRIANGLE.replace("EOF", "4 1 1"), "line 9: .*DIMENSION is 3"),
        (TRIANGLE.replace("3 0 6", "2 0 6"), "line 8: city 2 is listed twice"),
        (TRIANGLE.replace("2.5", "2.5x"), 'line 7: "2.5x" is not a number'),
        (TRIANGLE.replace("2.5", "1e200"), "line 7: .*limit"),
        (TRIANGLE.replace("DIMENSION : 3\n", ""), "no DIMENSION"),
        (FOUR.replace("34", ""), "5 of the 6 distances.*cut short"),
        (FOUR + "1", "line 9: too many distances"),
        (FOUR.replace("24", "2.4"), "city 2 to city 4 is 2.4, .*whole"),
    ],
)
def test_a_fault_is_named_with_its_place(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_file_cut_at_any_line_or_in_its_data_is_called_cut_short():
    in_data = range(TRIANGLE.index("1 0 0"), TRIANGLE.index("6.1"))
    for end in [*(match.end() for match in re.finditer("\n", TRIANGLE[: in_data[0]])), *in_data]:
        with pytest.raises(InputError, match="cut short"):
            read(TRIANGLE[:end])


@given(
    st.sampled_from([TRIANGLE, TRIANGLE.replace("EUC_2D", "GEO"), FOUR]),
    st.integers(0, 110),
    st.integers(0, 12),
    st.text("0123456789 \n.,-:eE_", max_size=6),
)
def test_a_damaged_file_gives_a_sound_map_or_a_message(text, start, length, patch):
    with suppress(InputError):
        distances = read(text[:start] + patch + text[start + length :]).distances
        assert (distances >= 0).all()
        assert np.isfinite(distances).all()
