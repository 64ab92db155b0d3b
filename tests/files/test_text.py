import codecs
import gzip
import io
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mosa_gui.errors import InputError
from mosa_gui.files.text import (
    BLOCK_BYTES,
    MAX_BYTES,
    TextLine,
    lines_of,
    numbers_in,
    read_at_most,
    read_text,
)
from mosa_gui.setups.loading import load_problem

TEXT = "NAME: Städte in Köln\n1 2.5 3\n"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("text") / "input.txt"

    def read(content):
        path.write_bytes(content)
        return read_text(path)

    return read


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_encoding_and_line_ending_gives_the_same_text(read, encoding, ending):
    assert read(TEXT.replace("\n", ending).encode(encoding)) == TEXT


def test_a_cyrillic_code_page_is_recognised(read):
    text = "COMMENT: Расстояния между городами России по автомобильным дорогам\n1 2 3\n"
    assert read(text.encode("cp1251")) == text


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (codecs.BOM_UTF8 + b" \r\n", "is empty"),
        (bytes(range(256)), "binary"),
        (bytes(64), "binary"),
        (gzip.compress(b"1 2", mtime=0), "gzip"),
        (b"PK\x03\x04....", "workbook"),
        (TEXT.encode("utf-16")[:-1], "cut short"),
    ],
)
def test_what_is_not_text_is_named(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_a_missing_file_a_folder_and_a_huge_file_are_named(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        read_text(tmp_path / "missing")
    with pytest.raises(InputError, match="is a folder"):
        read_text(tmp_path)
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(InputError, match="200 MB"):
        read_text(tmp_path / "huge")


@given(st.binary(max_size=40))
def test_any_bytes_give_text_or_a_message(read, content):
    with suppress(InputError):
        assert "\r" not in read(content)


def test_blank_lines_are_skipped_but_counted():
    lines = lines_of(Path("f"), "a\n\n \t\nb")
    assert [(line.number, line.text) for line in lines] == [(1, "a"), (4, "b")]


def test_numbers_are_read_as_people_type_them():
    assert numbers_in(TextLine(Path("f"), 1, "+1\t2,5 −3 .5e1\xa06")) == [1, 2.5, -3, 5, 6]


@pytest.mark.parametrize("word", ["nan", "inf", "1e999", "1_000", "1,380", "1.2.3", "0x10"])
def test_a_doubtful_number_is_refused_with_its_line(word):
    with pytest.raises(InputError, match=f'line 7: "{word}"'):
        numbers_in(TextLine(Path("f"), 7, f"1 {word}"))


def test_a_stray_byte_in_utf8_is_refused_by_its_line(tmp_path):
    path = tmp_path / "cities.csv"
    path.write_bytes("Zürich,1,2\nŁódź,3,4\n".encode() + b"Gen\xe8ve,5,6\n")
    with pytest.raises(InputError, match="line 3: a character is not UTF-8"):
        read_text(path)


@pytest.mark.parametrize(
    ("text", "encoding"), [("Москва,1,2\nКазань,3,4", "cp1251"), ("Αθήνα\nΠάτρα", "cp1253")]
)
def test_two_names_are_enough_to_tell_an_alphabet(tmp_path, text, encoding):
    (tmp_path / "cities.csv").write_bytes(text.encode(encoding))
    assert read_text(tmp_path / "cities.csv") == text


@pytest.mark.parametrize(
    ("names", "encoding", "doubtful"),
    [
        ("Zürich Genève Évry", "cp1252", False),
        ("Уфа Ом Як", "cp1251", True),
        ("北京 上海 广州", "gbk", True),
    ],
)
def test_a_doubtful_code_page_is_named(tmp_path, names, encoding, doubtful):
    path = tmp_path / "cities.csv"
    rows = [f"{name},{i},{i * i}\n" for i, name in enumerate(names.split())]
    path.write_bytes("".join(["name,x,y\n", *rows]).encode(encoding))
    warnings = load_problem({"problem": (path,)}).warnings
    assert any("read as code page" in warning for warning in warnings) == doubtful


@pytest.mark.parametrize("limit", [0, 5, BLOCK_BYTES, BLOCK_BYTES + 1, MAX_BYTES])
def test_a_limit_is_kept_without_asking_for_all_of_it_at_once(limit):
    content, asked = bytes(range(251)) * 3000, [0]

    class NotingFile(io.BytesIO):
        def read(self, size):
            asked.append(size)
            return super().read(size)

    assert read_at_most(NotingFile(content), limit) == content[:limit]
    assert max(asked) <= BLOCK_BYTES
