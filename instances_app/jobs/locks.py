"""A lock between processes that no death can leave locked."""

import fcntl
from pathlib import Path

from django.conf import settings


class FileLock:
    """The kernel frees it when its holder dies. Forks of a process each take it on their own."""

    def __init__(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        self.path = path

    def __enter__(self) -> None:
        self.file = self.path.open("a")
        fcntl.flock(self.file, fcntl.LOCK_EX)

    def __exit__(self, *exception: object) -> None:
        self.file.close()


def kernel_lock(algorithm: str = "") -> FileLock:
    """Processes that share a data folder take turns with it, so that only the first compiles.

    The kernels that an algorithm compiles on first use have their own, and hold up no other's.
    """
    return FileLock(settings.DATA_DIR / "kernels" / f"lock{algorithm and '-'}{algorithm}")
