"""Downloading the public benchmark sets."""

import zipfile
import zlib
from http.client import HTTPException
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.request import urlopen

from django.conf import settings

from instances_app.catalog.importer import ImportReport, Progress, import_paths
from solvers import formats
from solvers.errors import InputError

ARCHIVES = (
    "rogalski-wmii-uni-lodz-pl/vrp-benchmarks/archive/862f79812f621750135406ce4b5bf3f8b6c3f778.zip",
    "vidalt/PDTSP/archive/451bc8a5d82cf5f7efd18f50cda3519d7232abbb.zip",
)
MAX_DOWNLOAD_BYTES = 1 << 30
TIMEOUT_SECONDS = 30


def fetch_benchmarks(
    source: str | None = None, progress: Progress = lambda message: None
) -> ImportReport:
    """Import the pinned archives from GitHub or a mirror of it, or the one zip that `source` names.

    Every download is checked before anything is stored.
    """
    source = source or settings.BENCHMARK_SOURCE
    if not source.startswith(("http://", "https://")):
        raise InputError(f"must be an http or https address, not {source!r}", field="source")
    urls = [f"{source.rstrip('/')}/{archive}" for archive in ARCHIVES]
    if source.endswith(".zip"):
        urls = [source]
    with TemporaryDirectory(dir=settings.DATA_DIR) as folder:
        paths = [Path(folder, f"archive-{number}.zip") for number in range(1, len(urls) + 1)]
        for url, path in zip(urls, paths, strict=True):
            try:
                _download(url, path, progress)
                _check_archive(path)
            except (OSError, HTTPException, ValueError, zipfile.BadZipFile, zlib.error) as error:
                message = f"could not download {url}: {error}. Nothing was imported."
                raise InputError(message) from error
        return import_paths(paths, progress=progress, name="the public sets")


def _download(url: str, path: Path, progress: Progress) -> None:
    with urlopen(url, timeout=TIMEOUT_SECONDS) as response, path.open("wb") as file:
        while chunk := response.read(1 << 18):
            file.write(chunk)
            if file.tell() > MAX_DOWNLOAD_BYTES:
                raise InputError(f"it is larger than {MAX_DOWNLOAD_BYTES >> 20} MB")
            progress(f"Downloaded {file.tell() / 1e6:.1f} MB of {path.stem.replace('-', ' ')}")
        if response.length:
            raise InputError(f"the connection closed {response.length:,} bytes early")


def _check_archive(path: Path) -> None:
    if not zipfile.is_zipfile(path):
        raise InputError("it is not a whole zip archive")
    for _, load in formats.walk(path):
        load()
