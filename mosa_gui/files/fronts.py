"""Read a front from any tool's table of numbers, and write ours as CSV."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from mosa_gui.arrays import Matrix, Vector
from mosa_gui.errors import InputError
from mosa_gui.files.atomic import replacing
from mosa_gui.files.cells import (
    SPACES,
    Row,
    find_decimal_mark,
    find_separator,
    is_number,
    read_cell,
    split,
)
from mosa_gui.files.text import MAX_OBJECTIVES, Line, lines_of, quoted, read_text

_INDEX_NAME = re.compile(r"(|#|index|idx|id|no\.?|nr\.?|row|point|solution|unnamed: 0)", re.I)
_NO_VALUE = re.compile(r"[-+]?(nan|inf|infinity|∞)|n/?a|null|none|#[A-Z/0]+[!?]|#N/A|[-?]", re.I)
_STARTS_AS_NUMBER = re.compile(r"[-+−–]?[.,]?\d")
_SURELY_AN_INDEX = 20  # so many rows seldom count up by one by chance


@dataclass(frozen=True)
class FrontTable:
    """A file's numbers, before deciding what an unnamed first column of 1, 2, 3, ... is."""

    first: Line
    values: Matrix
    may_be_numbered: bool

    def points(self, objectives: int | None = None) -> Matrix:
        """Return a row per point. Knowing the number of objectives settles any doubt."""
        width = self.values.shape[1]
        if objectives is None:
            numbered = self.may_be_numbered and self._is_numbered()
        else:
            numbered = self.may_be_numbered and width == objectives + 1
        points = self.values[:, 1:].copy() if numbered else self.values
        if objectives not in (None, points.shape[1]):
            hint = ' Head a column of row numbers "index".' if width - 1 == objectives else ""
            raise self.first.error(f"expected {objectives} objectives, but found {width}.{hint}")
        if points.shape[1] > MAX_OBJECTIVES:
            raise self.first.error(
                f"{points.shape[1]:,} objectives are more than the limit of {MAX_OBJECTIVES}. "
                "Each row should be one point."
            )
        return points

    def _is_numbered(self) -> bool:
        import moocore

        if len(self.values) < 3:  # one or two rows show no counting
            return False
        # If the other columns are a whole front, the first adds nothing as an objective.
        others = self.values[:, 1 : MAX_OBJECTIVES + 1]
        if len(others) >= _SURELY_AN_INDEX and moocore.is_nondominated(others).all():
            return True
        raise self.first.error(
            "the first column counts up by one, so it could be row numbers or an objective. "
            'Add a header row that calls it "index", or gives the objective\'s name.'
        )


def read_front(path: Path, objectives: int | None = None) -> Matrix:
    """Return the points as the file has them: own signs, duplicates and dominated rows too."""
    return read_front_table(path).points(objectives)


def read_front_table(path: Path) -> FrontTable:
    header, rows, separator = _find_table(path)
    columns = _used_columns(header, rows)
    mark = find_decimal_mark(rows, separator)
    values = np.array([[_value(row, column, mark) for column in columns] for row in rows])
    first = values[:, 0]
    if header is None:
        counts = first[0] in (0, 1) and np.array_equal(first, first[0] + np.arange(len(first)))
        return FrontTable(rows[0].line, values, counts and len(columns) > 2)
    if _heads_an_index(header, columns, first):
        values = values[:, 1:].copy()
    return FrontTable(rows[0].line, values, may_be_numbered=False)


def _heads_an_index(header: Row, columns: list[int], first: Vector) -> bool:
    """Sorting and filtering leave row numbers in any order, so the heading has to decide."""
    name, *others = (header.cells[column] for column in columns)
    if not others or not all(others) or not _INDEX_NAME.fullmatch(name):
        return False
    whole = bool(((first >= 0) & (first == np.floor(first))).all())
    # With a blank and one name, the row may just be a title that stands in the second column.
    if whole and (name or len(others) > 1 or first.tolist() in ([0], [1])):
        return True
    raise header.line.error(
        "the first column could be row numbers or an objective. Give it its objective's name, "
        "or remove it."
    )


def _find_table(path: Path) -> tuple[Row | None, list[Row], str]:
    """Return the header if there is one, the rows of points, and what separates their cells."""
    lines = list(lines_of(path, read_text(path)))
    separator = find_separator(lines)
    rows = [row for line in lines if any((row := split(line, separator)).cells)]
    start = next((i for i, row in enumerate(rows) if _is_point(row, rows[-1])), None)
    if start is None:
        if len(rows) < 2:
            raise InputError(f"{path} holds no points. A front has a row of numbers for each.")
        word = next((cell for cell in rows[-1].cells if cell and not is_number(cell)), "")
        raise rows[-1].line.error(f"{quoted(word)} is not a number, and no row is all numbers.")
    while start and _is_damaged_point(rows[start - 1], rows[start], separator):
        start -= 1  # so that it is reported, and not passed over as a title
    points = [row for row in rows[start:] if not _is_comment(row)]
    header = _header(rows[start - 1], points, separator) if start else None
    return header, points, separator


def _is_point(row: Row, last: Row) -> bool:
    numbers = all(is_number(cell) for cell in row.cells if cell)
    return numbers and not _numbers_the_columns(row, last)


def _numbers_the_columns(row: Row, below: Row) -> bool:
    """pandas heads unnamed columns with their numbers, and leaves the index's heading blank."""
    names = row.cells[1 : _width(row)]
    counts = any(names == [str(first + i) for i in range(len(names))] for first in (0, 1))
    over_index = below.cells[0] != "" and _INDEX_NAME.fullmatch(row.cells[0]) is not None
    return len(names) > 1 and counts and over_index


def _is_damaged_point(row: Row, below: Row, separator: str) -> bool:
    cells = [cell for cell in row.cells if cell]
    if _is_comment(row) or _numbers_the_columns(row, below):
        return False
    if all(_STARTS_AS_NUMBER.match(cell) or _NO_VALUE.fullmatch(cell) for cell in cells):
        return len(cells) > 1 or _width(below) == 1  # alone, it may be a date
    # Split at its spaces, a title such as "Run 3" also holds a number.
    telling = cells[:1] if separator == SPACES else cells
    return _width(row) == _width(below) and any(map(is_number, telling))


def _is_comment(row: Row) -> bool:
    first = row.cells[0]
    return first.startswith(("#", "//", "%")) and not _NO_VALUE.fullmatch(first)


def _width(row: Row) -> int:
    return max(i for i, cell in enumerate(row.cells) if cell) + 1


def _header(row: Row, points: list[Row], separator: str) -> Row | None:
    """Return the row as names for the columns, or None if it is only a title."""
    width = _width(points[0])
    if separator == SPACES and row.cells[0] == "#" and len(row.cells) > 1:
        row = Row(row.line, row.cells[1:])  # NumPy writes its header as a comment
        if not any(row.cells):
            return None
    if separator == "," and (len(points), width, len(row.cells)) == (1, 2, 1):
        text = points[0].line.text.strip()
        if re.fullmatch(r"-?\d+,\d+", text):
            raise points[0].line.error(
                f"{quoted(text)} could be one number or two. Use a decimal point, or name both."
            )
    if separator == "," and 1 < _width(row) < width - 1 and all(row.cells):
        raise row.line.error(
            f"the header names {_width(row)} columns, but the rows have {width}. "
            "With decimal commas, put semicolons between the columns."
        )
    return row if _width(row) == width else None


def _used_columns(header: Row | None, rows: list[Row]) -> list[int]:
    """Leave out the margins and gaps of a spreadsheet: columns with nothing in them."""
    named = [header] if header else []
    model = {i for row in [*named, rows[0]] for i, cell in enumerate(row.cells) if cell}
    for row in rows:
        if any(cell and i not in model for i, cell in enumerate(row.cells)):
            raise row.line.error(
                f"{quoted(row.line.text)} does not fit the columns of line {rows[0].line.number}."
            )
    return sorted(model)


def _value(row: Row, column: int, decimal_mark: str) -> float:
    cell = row.cells[column] if column < len(row.cells) else ""
    if not cell:
        raise row.line.error(f"column {column + 1} of {quoted(row.line.text)} has no value.")
    value = read_cell(cell, decimal_mark)
    if value is None:
        raise row.line.error(f"{quoted(cell)} is not a number.")
    return value


def write_front(path: Path, names: Sequence[str], front: Matrix) -> None:
    """Write the objectives' names, and then a row per point that reads back exactly."""
    header = [as_text(name) for name in names]
    with replacing(path) as file:
        if not "".join(header).isascii():
            file.write("\ufeff")  # without it Excel reads UTF-8 as the local code page
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header)
        writer.writerows(point.tolist() for point in front)


def as_text(name: str) -> str:
    """Put an apostrophe before a name that could pass for a formula, a number or an index."""
    name = " ".join(name.split())
    # Where semicolons part the cells, a formula could start after one.
    name = re.sub(r';(?=[\s"]*[=+\-@])', ";'", name)
    mistakable = (
        name.startswith(("=", "+", "-", "@", '"'))
        or _STARTS_AS_NUMBER.match(name)
        or _NO_VALUE.fullmatch(name)
        or _INDEX_NAME.fullmatch(name)
    )
    return f"'{name}" if mistakable else name
