"""Which version of pdsite this is, where it writes, and how much memory it has."""

import os
import sys
from contextlib import suppress
from pathlib import Path

import psutil
from platformdirs import user_data_path

VERSION = "1.2.0"


def data_dir() -> Path:
    """The folder of the SQLite file, the secret key and the compiled kernels."""
    chosen = os.environ.get("PDSITE_DATA_DIR")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("pdsite")


def memory_bytes() -> int:
    """What this process could still take, by the machine, its container and its `ulimit`."""
    process = psutil.Process()
    used = process.memory_info()
    room = [psutil.virtual_memory().total - used.rss]
    if sys.platform == "linux":
        if (limit := process.rlimit(psutil.RLIMIT_AS)[0]) != psutil.RLIM_INFINITY:
            room.append(limit - used.vms)
        with suppress(OSError, ValueError):  # there is no such file, or it says "max"
            room.append(int(Path("/sys/fs/cgroup/memory.max").read_text()) - used.rss)
    return min(room)
