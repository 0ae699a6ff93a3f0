"""Finding and loading files, in folders and in zip archives, without unpacking to disk."""

import lzma
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from solvers.errors import InputError
from solvers.files.limits import MAX_ARCHIVE_BYTES, MAX_ARCHIVE_ENTRIES, MAX_FILE_BYTES, check_bytes

WORKBOOK_ENTRY, ODS_ENTRY = "xl/workbook.xml", "content.xml"
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    RuntimeError,
    UnicodeError,
)

Entry = tuple[str, Callable[[], bytes]]


def load_file(path: Path) -> bytes:
    try:
        check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def walk(path: Path) -> Iterator[Entry]:
    """The name and loader of each file at or under `path`. Call a loader before moving on."""
    if not path.is_dir():
        yield from _entries(path)
        return
    for file in sorted(path.rglob("*")):
        if file.is_file() and not _hidden(file.relative_to(path).parts):
            yield from _entries(file)


def _hidden(parts: tuple[str, ...]) -> bool:
    return any(part.startswith((".", "__MACOSX")) and part != ".." for part in parts)


def _entries(path: Path) -> Iterator[Entry]:
    if not zipfile.is_zipfile(path):
        yield path.as_posix(), partial(load_file, path)
        return
    with open_zip(path, MAX_ARCHIVE_BYTES) as archive:
        names = set(archive.namelist())
        if WORKBOOK_ENTRY in names or {ODS_ENTRY, "mimetype"} <= names:
            yield path.as_posix(), partial(load_file, path)
            return
        for name, load in zip_entries(archive):
            yield f"{path.as_posix()}/{name}", load


def zip_entries(archive: zipfile.ZipFile) -> Iterator[Entry]:
    for entry in sorted(archive.infolist(), key=lambda entry: entry.filename):
        name = entry.filename.replace("\\", "/")  # as some Windows programs write them
        if not name.endswith("/") and not _hidden(PurePosixPath(name).parts):
            yield name, partial(_load_entry, archive, entry)


def open_zip(source: Path | IO[bytes], limit: int) -> zipfile.ZipFile:
    """An archive within the limits. zipfile never reads past the sizes that are declared."""
    with _reporting_damage():
        archive = zipfile.ZipFile(source)
    try:
        if (count := len(archive.infolist())) > MAX_ARCHIVE_ENTRIES:
            raise InputError(
                f"the zip has {count:,} entries, and the limit is {MAX_ARCHIVE_ENTRIES:,}"
            )
        check_bytes(
            sum(entry.file_size for entry in archive.infolist()), limit, "unpacked, the zip"
        )
    except InputError:
        archive.close()
        raise
    return archive


def _load_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    check_bytes(entry.file_size)
    with _reporting_damage(), archive.open(entry) as file:
        return file.read(entry.file_size + 1)


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise InputError(f"the zip is damaged, cut short or locked: {error}") from error
