"""Which version of pdsite this is, and where it writes."""

import os
from pathlib import Path

from platformdirs import user_data_path

VERSION = "1.2.0"


def data_dir() -> Path:
    """The folder of the SQLite file, the secret key and the compiled kernels."""
    chosen = os.environ.get("PDSITE_DATA_DIR")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("pdsite")
