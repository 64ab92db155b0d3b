"""The one place where input is decoded, and the lines and numbers that the readers share."""

import codecs
import locale
import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import IO, NamedTuple

from mosa_gui.errors import InputError

MAX_BYTES = 200_000_000
BLOCK_BYTES = 250_000

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1259), 874, 932, 936, 949, 950)]
_OTHER_ALPHABETS = ["cp1251", "cp1253", "cp1255", "cp1256"]  # Cyrillic, Greek, Hebrew and Arabic
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or a zip file. Save it as CSV, or unpack it",
    b"\xd0\xcf\x11\xe0": "an Office document, old or with a password. Save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed with gzip. Unpack it first",
    b"%PDF-": "a PDF document, not a text file",
    b"{\\rtf": "a rich text document. Save it as plain text",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a\x1c-\x1f]")
_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


class TextLine(NamedTuple):
    """A line that knows its place, so that any message about it can say where to look."""

    path: Path
    number: int
    text: str

    def place(self) -> str:
        return f"{self.path}, line {self.number}"

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place()}: {cause}")


def read_text(path: Path) -> str:
    """Return the file's text, however it was encoded, with every line ending as a newline."""
    return decoded(path, read_bytes(path))


def decoded(path: Path, content: bytes) -> str:
    for signature, kind in _NOT_TEXT.items():
        if content.startswith(signature):
            raise InputError(f"{path} is {kind}.")
    return clean_text(path, _decode(path, content))


def clean_text(path: Path, text: str) -> str:
    """Give text from a file or from the clipboard the form that the readers expect."""
    # DOS ends a file with Ctrl-Z, and joining files leaves byte-order marks in the middle.
    text = text.rstrip("\x1a").replace("\ufeff", "")
    if _CONTROL.search(text):
        raise InputError(f"{path} is not a text file: it holds binary data.")
    if not text or text.isspace():
        raise InputError(f"{path} is empty.")
    for ending in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028", "\u2029"):
        text = text.replace(ending, "\n")
    # Text copied from a web page or a chat may still be inside its Markdown fence.
    if (fence := re.match(r"\s*```\w*(?=\n)", text)) and text.rstrip().endswith("\n```"):
        return "\n" * fence[0].count("\n") + text.rstrip()[fence.end() : -3]
    return text


def read_bytes(path: Path) -> bytes:
    too_large = InputError(f"{path} is larger than the limit of {MAX_BYTES // 10**6} MB.")
    if "\0" in str(path):
        raise InputError(f"{str(path)!r} is not a file name.")
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder, not a file.")
        if path.stat().st_size > MAX_BYTES:
            raise too_large
        with path.open("rb") as file:
            content = read_at_most(file, MAX_BYTES + 1)  # a pipe does not know its size
    except FileNotFoundError:
        raise InputError(f"{path} does not exist.") from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or error}.") from error
    except UnicodeError:
        raise InputError(f"{str(path)!r} is not a file name.") from None
    if len(content) > MAX_BYTES:
        raise too_large
    return content


def read_at_most(file: IO[bytes], limit: int) -> bytes:
    """`file.read(limit)` would set aside that much memory, however small the file."""
    blocks = []
    while limit > 0 and (block := file.read(min(limit, BLOCK_BYTES))):
        blocks.append(block)
        limit -= len(block)
    return b"".join(blocks)


def _decode(path: Path, content: bytes) -> str:
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    try:
        return content.decode(marked or _unmarked_utf16(content) or "utf-8")
    except UnicodeDecodeError as error:
        if marked:
            raise InputError(
                f"{path} is damaged or cut short: near byte {error.start:,} it is not valid "
                f"{error.encoding.upper()}."
            ) from None
    if b"\0" in content:
        raise InputError(f"{path} is not a text file: it holds binary data.")
    _refuse_mixed(path, content)
    return content.decode(_code_page(content), errors="replace")


def _refuse_mixed(path: Path, content: bytes) -> None:
    """Reading UTF-8 as a code page, for the sake of a stray byte, would garble every accent."""
    lines = [(n, line) for n, line in enumerate(content.splitlines(), 1) if not line.isascii()]
    texts = [(n, line.decode(errors="surrogateescape")) for n, line in lines[:10_000]]
    strays = [n for n, text in texts for _ in re.findall("[\udc80-\udcff]", text)]
    sound = sum(len(re.findall("[^\0-\x7f\udc80-\udcff]", text)) for _, text in texts)
    if not strays or sound > 2 * len(strays):
        place = f"{path}, line {strays[0]}" if strays else path
        raise InputError(f"{place}: a character is not UTF-8, though the rest is. Retype it.")


def doubts_about(path: Path) -> list[str]:
    """Say so if a file's code page was a guess that may well be wrong."""
    content = read_bytes(path)
    if content.startswith(tuple(_MARKS)) or b"\0" in content or _is_in(content, "utf-8"):
        return []
    if not re.search(rb"[\x80-\xff]{2}", content):  # lone accents, as in Western text
        return []
    page = _code_page(content).removeprefix("cp")
    return [f"{path} was read as code page {page}. If its names look wrong, save it as UTF-8."]


def _is_in(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _unmarked_utf16(content: bytes) -> str | None:
    """In UTF-16 every other byte of a digit or a Latin letter is zero."""
    start = content[:4096]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) <= len(start) / 8:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _code_page(content: bytes) -> str:
    """Guess the Windows code page. They agree on digits, so only names can suffer."""
    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())[:65536]
    if (own := locale.getencoding()) in _CODE_PAGES and own != "cp1252" and _is_in(content, own):
        return own  # on Windows, the one that this user's own programs write
    # A few accents are too little to guess from, and Western text seldom has three in a row.
    if not re.search(rb"[\x80-\x9f\xa1-\xff]{3}", sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    # Their small letters have the highest bytes, and make whole words, which accents do not.
    in_words = sum(map(len, re.findall(rb"[\xc0-\xff][\xdc-\xff]{3,}", sample)))
    alphabetic = in_words >= max(8, 0.7 * len(re.findall(rb"[\x80-\xff]", sample)))
    best = from_bytes(sample, cp_isolation=_OTHER_ALPHABETS if alphabetic else _CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def lines_of(path: Path, text: str) -> Iterator[TextLine]:
    """Yield the lines that are not blank, lazily, so that a huge file can be refused early."""
    for number, match in enumerate(re.finditer(r"(.*)\n?", text), start=1):
        if match[1].strip():
            yield TextLine(path, number, match[1])


def quoted(word: str) -> str:
    """Show a piece of the file in a message, without letting it flood the screen."""
    word = word.strip().replace("\t", " ")
    return f'"{word}"' if len(word) <= 40 else f'"{word[:40]}…"'


def parse_number(word: str) -> float | None:
    """Return the finite number that the word spells with a decimal point, or None."""
    word = word.replace("−", "-").replace("–", "-")
    if not _NUMBER.fullmatch(word):
        return None
    value = float(word)
    return value if math.isfinite(value) else None


def number_in(line: TextLine, word: str) -> float:
    """Read one number, with a decimal point or a decimal comma that cannot be mistaken."""
    if _THOUSANDS.fullmatch(word):
        raise ambiguous_number(line, word)
    value = parse_number(word.replace(",", "."))
    if value is None:
        raise line.error(f"{quoted(word)} is not a number.")
    return value


def numbers_in(line: TextLine) -> list[float]:
    """Read a line of numbers set apart by spaces or tabs."""
    words = line.text.split()
    # A distance matrix has millions of numbers, so try the quick way first.
    try:
        values = list(map(float, words))
        if math.isfinite(sum(values)) and "_" not in line.text:
            return values
    except ValueError:
        pass
    return [number_in(line, word) for word in words]


def count_in(line: TextLine, word: str, things: str, least: int, most: int) -> int:
    """Read how many things a file declares, and hold that to the limits."""
    value = number_in(line, word)
    if not value.is_integer():
        raise line.error(f"the number of {things} must be whole, not {quoted(word)}.")
    if not least <= value <= most:
        raise line.error(
            f"the number of {things} must be from {least} to {most:,}, not {value:,.15g}."
        )
    return int(value)


def ambiguous_number(line: TextLine, word: str) -> InputError:
    whole, fraction = re.sub("[.,]", "", word), word.replace(",", ".")
    return line.error(
        f"{quoted(word)} could mean {whole} or {fraction}. Save the numbers without thousands "
        "separators, or with another number of decimals."
    )
