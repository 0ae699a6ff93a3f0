"""The option that the commands on the public files share."""

import argparse
import os
from pathlib import Path


def parse_with_files(
    parser: argparse.ArgumentParser, arguments: list[str] | None = None
) -> argparse.Namespace:
    """Add `--files`, the folder of the public files, and insist on it."""
    default = os.environ.get("PDSITE_BENCHMARKS")
    parser.add_argument("--files", type=Path, default=default, metavar="FOLDER")
    options = parser.parse_args(arguments)
    if options.files is None:
        parser.error("name the folder of the public files with --files or PDSITE_BENCHMARKS")
    return options
