"""The django-q cluster's process. It loads the solvers once, and everything else is its fork."""

import logging
import multiprocessing
import os
import time
import uuid
from pathlib import Path
from tempfile import gettempdir

from django_q.cluster import Sentinel
from django_q.conf import Conf

from instances_app.jobs import work  # noqa: F401 (imported once here, not in each fork)
from instances_app.jobs.lifeline import die_with
from instances_app.jobs.locks import FileLock, kernel_lock
from instances_app.jobs.outage import persist
from instances_app.jobs.wake import WakeUps
from instances_app.models import Worker
from solvers.jit import on_first_compile
from solvers.registry import ALGORITHMS

logger = logging.getLogger(__name__)


def main(worker_id: str, slots: str) -> None:
    worker = Worker.objects.filter(pk=worker_id)
    persist(lambda: worker.update(ready=False))
    _load_solvers()
    persist(lambda: worker.update(ready=True))

    os.register_at_fork(after_in_child=lambda: die_with(os.getppid()))
    Conf.WORKERS = int(slots)
    identity, events = uuid.UUID(worker_id), multiprocessing.get_context("fork")
    sentinel = Sentinel(events.Event(), events.Event(), identity, WakeUps(identity), start=False)
    # An idle worker waits for a task holding this lock. Killed, it would take the usual one along.
    sentinel.task_queue._rlock = FileLock(Path(gettempdir(), "tasks.lock"))
    sentinel.start()


def _load_solvers() -> None:
    compiling_since: list[float] = []

    def announce() -> None:
        compiling_since.append(time.monotonic())
        print("Compiling the solvers. This happens once; runs wait for it.", flush=True)

    with kernel_lock(), on_first_compile(announce):
        for algorithm in (a for a in ALGORITHMS.values() if a.compiled_at_start):
            try:
                algorithm.load().compile_kernels()
            except Exception:
                logger.exception("Could not load %s, so its runs will fail", algorithm.name)
    if compiling_since:
        print(f"Compiled in {time.monotonic() - compiling_since[0]:.0f} s.", flush=True)
