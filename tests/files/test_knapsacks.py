from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mosa_gui.errors import InputError
from mosa_gui.files.knapsacks import is_knapsack, read_knapsack
from mosa_gui.files.text import read_text

ZITZLER = """knapsack problem specification (2 knapsacks, 2 items)
=
knapsack 1:
 capacity: +15.5
 item 1:
  weight: +11
  profit: +12
 item 2:
  weight: +13
  profit: +14
=
knapsack 2:
 capacity: +25
 item 1:
  weight: +21
  profit: +22
 item 2:
  weight: +23
  profit: +24
"""
ITEMS = "3 2\n10\n6 9 1\n7 2 8\n8 1 1\n"
MOBKP = ITEMS + "2\n9 1\n2 8\n"


def read(text):
    return read_knapsack(Path("bag.txt"), text)


@pytest.mark.parametrize(
    "text",
    [
        ZITZLER,
        ZITZLER.upper(),
        ZITZLER.replace("+", "").replace(".", ","),
        ZITZLER.replace(": ", ":").replace("\n", "\t\n\n"),
        "Homework 3\n" + ZITZLER,
    ],
)
def test_zitzler_and_thiele_give_a_column_per_knapsack(text):
    assert is_knapsack(text)
    bag = read(text)
    assert bag.profits.tolist() == [[12, 22], [14, 24]]
    assert bag.sizes.tolist() == [[11, 21], [13, 23]]
    assert bag.capacities.tolist() == [15.5, 25]
    assert (bag.name, bag.front, bag.warnings) == ("bag", None, ())


def test_mobkp_gives_one_capacity_and_a_front():
    bag = read(MOBKP)
    assert bag.profits.tolist() == [[9, 1], [2, 8], [1, 1]]
    assert bag.sizes.tolist() == [[6], [7], [8]]
    assert bag.capacities.tolist() == [10]
    assert bag.front.tolist() == [[9, 1], [2, 8]]
    assert bag.warnings == ()


@pytest.mark.parametrize(
    "front", ["", "0", "2\n9 1", "1\n9 1\n2 8", "2\n9 1\n2", "1\n9 x", "1\n99 1", "no front here"]
)
def test_a_missing_or_unusable_front_is_only_a_warning(front):
    bag = read(ITEMS + front)
    assert bag.front is None
    assert len(bag.profits) == 3
    assert "front" in bag.warnings[0]


def test_the_public_files_are_told_from_fronts_and_have_the_size_in_their_names(data):
    for path in [*(data / "knapsack").iterdir(), *(data / "fronts").iterdir()]:
        text = read_text(path)
        assert is_knapsack(text) == path.suffix[1:].isdigit()
        if is_knapsack(text):
            bag = read_knapsack(path, text)
            assert bag.name == "knapsack.{}.{}".format(*bag.profits.shape)
            assert bag.capacities == pytest.approx(bag.sizes.sum(axis=0) / 2, abs=0.5)
    for path in (data / "mobkp").iterdir():
        assert is_knapsack(read_text(path))
        bag = read_knapsack(path, read_text(path))
        assert bag.name == f"random_{bag.front.shape[1]}D_{len(bag.profits)}_1"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ZITZLER.replace("2 items", "10001 items"), "line 1: .*10,000"),
        (ZITZLER.replace("2 knapsacks", "11 knapsacks"), "line 1: .*1 to 10"),
        (ZITZLER.replace("2 knapsacks", "1 knapsack"), "line 12: this is past"),
        (ZITZLER.replace("  weight: +13\n", ""), "line 9: expected the weight of item 2"),
        (ZITZLER.replace("+13", "-13"), "line 9: .*from 0"),
        (ZITZLER[:-8], "line 19: .*cut short"),
        (ZITZLER[: ZITZLER.index("knapsack 2")], "before knapsack 2.*cut short"),
        (ITEMS[:-3], "line 5: .*item 3.*cut short"),
        (MOBKP.replace("3 2", "2 2"), "line 5: this is one more item"),
        (MOBKP.replace("3 2", "4 2"), "line 6: expected .*item 4"),
        ("Dear class", "not a knapsack file"),
    ],
)
def test_a_fault_is_named_with_its_place(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@given(
    st.sampled_from([ZITZLER, MOBKP]),
    st.floats(0, 1),
    st.integers(0, 8),
    st.text("0123456789 \n.,-:e=", max_size=5),
)
def test_a_damaged_file_gives_a_sound_problem_or_a_message(text, where, length, patch):
    start = int(where * len(text))
    damaged = text[:start] + patch + text[start + length :]
    is_knapsack(damaged)
    with suppress(InputError):
        bag = read(damaged)
        assert bag.sizes.shape == (len(bag.profits), len(bag.capacities))
        assert (bag.sizes >= 0).all()
