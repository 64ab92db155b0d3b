"""Find the files in a folder or a zip, as a learning platform gives them. Nothing is unpacked."""

import io
import lzma
import os
import zipfile
import zlib
from collections.abc import Collection, Iterator
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from mosa_gui.errors import InputError
from mosa_gui.files.text import read_at_most

MOST_BYTES = 20_000_000  # of one hand-in
MOST_FILES = 5_000
DEEPEST_ZIP = 2  # a platform's zip, and inside it a student's own
CLUTTER = ("__macosx", ".ds_store", "thumbs.db", "desktop.ini", ".git")
DAMAGED, TOO_LARGE = "damaged", "too large"
_DOCUMENTS = (".docx", ".xlsx", ".pptx", ".odt", ".ods", ".odp", ".pages", ".mosa")  # zips too
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError)
_LOCKED = (RuntimeError, NotImplementedError)


class FoundFile(NamedTuple):
    name: str  # with its folders and zips, parted by /
    content: bytes = b""
    status: str = ""  # why there is no content
    reason: str = ""


def files_at(place: Path, ignored: Collection[Path] = ()) -> Iterator[FoundFile]:
    """Yield one file at a time, since a class's figures may not all fit in memory."""
    if not os.path.exists(place):  # noqa: PTH110
        raise InputError(f"{place} does not exist.")
    if place.is_dir():
        files = _in_folder(place, {os.path.realpath(path) for path in ignored})
    elif place.is_file() and zipfile.is_zipfile(place):
        files = _in_zip(place, "", 1)
    elif place.suffix.casefold() in (".zip", ".7z", ".rar", ".gz", ".tar"):
        raise InputError(f"{place} is not a whole zip file. Download it again, or unpack it.")
    else:
        files = _on_disk(place, place.name)
    yield from islice(files, MOST_FILES)
    if next(files, None):
        raise InputError(f"{place} holds more than the limit of {MOST_FILES:,} files.")


def _in_folder(folder: Path, ignored: Collection[str]) -> Iterator[FoundFile]:
    unlisted: list[OSError] = []
    for parent, folders, names in os.walk(folder, onerror=unlisted.append):
        folders[:] = sorted(name for name in folders if not _is_clutter(name))
        for path in (Path(parent, name) for name in sorted(names) if not _is_clutter(name)):
            if os.path.realpath(path) not in ignored:
                yield from _on_disk(path, _printable(path.relative_to(folder).as_posix()))
    for error in unlisted:
        yield _unreadable(_printable(os.path.relpath(error.filename, folder)), error)


def _on_disk(path: Path, name: str) -> Iterator[FoundFile]:
    try:
        if not path.is_file():  # reading a pipe would never end
            yield FoundFile(name, b"", DAMAGED, "It is a broken link, or not an ordinary file.")
        elif not _is_document(name) and zipfile.is_zipfile(path):
            yield from _in_zip(path, f"{name}/", 1)
        else:
            with path.open("rb") as file:
                yield _read(name, file)
    except OSError as error:
        yield _unreadable(name, error)


def _in_zip(source: Path | IO[bytes], prefix: str, depth: int) -> Iterator[FoundFile]:
    try:
        archive = zipfile.ZipFile(source)
    except (*_ZIP_FAULTS, *_LOCKED) as error:
        yield _unreadable(prefix.rstrip("/") or "The zip", error)
        return
    with archive:
        if prefix and len(archive.infolist()) > MOST_FILES // 5:
            yield FoundFile(prefix.rstrip("/"), b"", TOO_LARGE, "The zip holds too many files.")
            return
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            name = prefix + _printable(member.filename.replace("\\", "/"))
            if name.endswith("/") or any(map(_is_clutter, PurePosixPath(name).parts)):
                continue
            found = _member(archive, member, name)
            is_zip = found.content.startswith(b"PK\x03\x04") and not _is_document(name)
            if is_zip and depth < DEEPEST_ZIP:
                yield from _in_zip(io.BytesIO(found.content), f"{name}/", depth + 1)
            else:
                yield found


def _member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> FoundFile:
    if member.file_size > MOST_BYTES:
        return _too_large(name)
    try:
        with archive.open(member) as file:
            return _read(name, file)
    except _LOCKED:
        return FoundFile(name, b"", DAMAGED, "It has a password, or an unknown compression.")
    except _ZIP_FAULTS as error:
        return _unreadable(name, error)


def _read(name: str, file: IO[bytes]) -> FoundFile:
    content = read_at_most(file, MOST_BYTES + 1)
    return FoundFile(name, content) if len(content) <= MOST_BYTES else _too_large(name)


def _too_large(name: str) -> FoundFile:
    reason = f"It is larger than the limit of {MOST_BYTES // 10**6} MB."
    return FoundFile(name, b"", TOO_LARGE, reason)


def _unreadable(name: str, error: Exception) -> FoundFile:
    cause = getattr(error, "strerror", None) or error
    return FoundFile(name, b"", DAMAGED, f"It cannot be read: {cause}.")


def _is_clutter(name: str) -> bool:
    return name.casefold() in CLUTTER or name.startswith("._")


def _is_document(name: str) -> bool:
    return name.casefold().endswith(_DOCUMENTS)


def _printable(name: str) -> str:
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in name)
