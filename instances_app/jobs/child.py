"""A function running in a process of its own, which may hang or crash without harming its owner."""

import logging
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any, Self

import psutil

from instances_app.jobs.lifeline import die_with
from instances_app.jobs.titles import set_title
from solvers.errors import InputError

Send = Callable[[Any], None]

logger = logging.getLogger(__name__)


class Child:
    """Calls `function(send)`. It ends with a `result`, with an `error`, or with neither if killed.

    A forked child starts in milliseconds with the solvers loaded, and must not use the database.
    A spawned one is a fresh interpreter.
    """

    def __init__(self, title: str, function: Callable[[Send], Any], method: str = "fork") -> None:
        self.result: Any = None
        self.error: str | None = None
        self._news: SimpleQueue[Any] = SimpleQueue()
        context: Any = multiprocessing.get_context(method)
        reader, writer = context.Pipe(duplex=False)
        self._process = context.Process(target=_main, args=(title, function, writer, os.getpid()))
        self._process.start()
        self._started = time.monotonic()
        writer.close()
        # A thread empties the pipe, so the child never waits while its owner waits for a lock.
        self._listener = threading.Thread(target=self._listen, args=[reader], daemon=True)
        self._listener.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.kill()

    def wait(self, seconds: float) -> bool:
        """Whether it has ended, after waiting at most `seconds` for that."""
        self._listener.join(seconds)
        return not self._listener.is_alive()

    def news(self) -> list[Any]:
        """What it has sent since the last call."""
        return [self._news.get() for _ in range(self._news.qsize())]

    def kill(self) -> None:
        self._process.kill()
        self._process.join()
        self._listener.join()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def megabytes(self) -> float:
        try:
            return psutil.Process(self._process.pid).memory_info().rss / 2**20
        except psutil.Error:
            return 0.0

    @property
    def cause_of_death(self) -> str:
        code = self._process.exitcode
        if code < 0:
            return f"was ended by signal {-code} ({signal.strsignal(-code)})"
        return f"exited with status {code}"

    def _listen(self, reader: Connection) -> None:
        with reader, suppress(EOFError, OSError):
            while (message := reader.recv())[0] == "news":
                self._news.put(message[1])
            _, self.result, self.error = message


def explain(error: Exception) -> str:
    """An exception in words for the job's page. A bug's traceback goes to the log."""
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "The machine ran out of memory."
    logger.error("A job failed", exc_info=error)
    return f"{type(error).__name__}: {error}".replace("\0", "")[:1000]


def _main(title: str, function: Callable[[Send], Any], pipe: Connection, parent: int) -> None:
    die_with(parent)
    set_title(title)
    one_at_a_time = threading.Lock()

    def send(news: Any) -> None:
        with one_at_a_time:
            pipe.send(("news", news))

    try:
        pipe.send(("end", function(send), None))
    except Exception as error:
        pipe.send(("end", None, explain(error)))
