"""The names of processes in `ps`, on Linux alone: on macOS, setproctitle crashes forks."""

import sys


def set_title(title: str) -> None:
    if sys.platform == "linux":
        from setproctitle import setproctitle

        setproctitle(title)


def hide_setproctitle() -> None:
    """django-q uses it in its forks wherever it can be imported."""
    if sys.platform != "linux":
        sys.modules["setproctitle"] = None  # type: ignore[assignment]
