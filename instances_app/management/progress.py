"""Showing an import on the terminal."""

import sys
from collections.abc import Callable
from typing import TextIO

from django.core.management.base import CommandError, OutputWrapper
from tqdm import tqdm

from instances_app.catalog.importer import ImportReport, Progress
from instances_app.catalog.solutions import Rejected
from instances_app.management.reading import doubt_lines, explained

MOST_NAMED = 20  # of the files skipped for each reason


def show_import(run: Callable[[Progress], ImportReport], stdout: OutputWrapper | TextIO) -> None:
    """Run an import with progress on standard error, then report it. A refused file is an error."""
    pause = 0.1 if sys.stderr.isatty() else 2
    with tqdm(
        desc="Starting", bar_format="{desc} [{elapsed}]", mininterval=pause, miniters=1, leave=False
    ) as bar:

        def progress(message: str) -> None:
            bar.set_description_str(message, refresh=False)
            bar.update()

        report = run(progress)
    for reason, files in report.skipped.items():
        more = [f"and {len(files) - MOST_NAMED:,} more"] if len(files) > MOST_NAMED else []
        stdout.write("\n  ".join([f"Skipped, {reason}:", *files[:MOST_NAMED], *more]) + "\n")
    for name, doubts in report.doubts.items():
        stdout.write("\n  ".join([f"{name}:", *doubt_lines(doubts)]) + "\n")
    stdout.write(f"{report}\n")
    if row := report.row:
        stdout.write(
            f"The page {row.get_absolute_url()} names every skipped file, "
            f"and `pdsite remove_import {row.pk}` undoes this import.\n"
        )
    if report.errors:
        only_rejections = all(isinstance(error, Rejected) for _, error in report.errors)
        lines = [f"{name}: {explained(error)}" for name, error in report.errors]
        raise CommandError("\n".join(lines), returncode=1 if only_rejections else 2)
