"""Keeping the web server, the cluster and any fetch running, and stopping them."""

import logging
import os
import platform
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from django.db import connection

from instances_app.jobs.machine import describe_machine
from instances_app.jobs.outage import OUTAGE, note_outage, persist
from instances_app.jobs.recovery import ROUND_SECONDS, Patrol
from instances_app.models import Worker
from pdsite.scratch import scratch_folder

RESTART_SECONDS = 2.0  # between two starts of a process, so that a broken one does not spin
RETIRE_SECONDS = 6.0  # for the database to take back running jobs when stopping

logger = logging.getLogger(__name__)


def always() -> bool:
    return True


class ManagedProcess:
    """A process that runs `main` of the module `pdsite.<name>`, and all that it starts."""

    def __init__(
        self,
        name: str,
        *arguments: object,
        descriptors: Sequence[int] = (),
        needed: Callable[[], bool] = always,
    ) -> None:
        self.name, self.arguments, self.descriptors = name, arguments, descriptors
        self.needed = needed
        self.process: subprocess.Popen[bytes] | None = None
        self.next_start = 0.0

    def mind(self, environment: dict[str, str]) -> None:
        """Clear up after it if it has ended, and start it if it is needed."""
        if self.process and (status := self.process.poll()) is not None:
            if status or self.needed is always:
                logger.error("The %s process ended with status %d", self.name, status)
            self.kill()
        if self.process is None and self.needed() and time.monotonic() >= self.next_start:
            arguments = map(str, (os.getpid(), self.name, *self.arguments))
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-m", "pdsite.launch", *arguments],
                env=environment,
                stdin=subprocess.DEVNULL,
                pass_fds=self.descriptors,
                start_new_session=True,  # Ctrl-C reaches the supervisor alone
            )
            self.next_start = time.monotonic() + RESTART_SECONDS

    def kill(self) -> None:
        """There is no gentler way to need: a process keeps nothing outside the database."""
        if self.process:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
            self.process = None


class Supervisor:
    """The main thread minds processes. A second one does all that can wait on the database."""

    def __init__(self, slots: int, listener: socket.socket | None = None) -> None:
        name = f"{platform.node()[:80]}:{os.getpid()}"
        self.patrol = Patrol(Worker(name=name, machine=describe_machine(), slots=slots))
        self.cluster = ManagedProcess("cluster", self.patrol.worker.pk, slots)
        fetcher = ManagedProcess(
            "fetcher", self.patrol.worker.pk, needed=lambda: self.patrol.download_waits
        )
        self.processes = [self.cluster, fetcher] if slots else []
        if listener:
            self.processes.append(
                ManagedProcess("web", listener.fileno(), descriptors=[listener.fileno()])
            )
        self.stopping = False
        self.processes_ended = threading.Event()

    def run(self) -> None:
        """Returns after Ctrl-C, SIGTERM or the loss of the terminal."""
        self.patrol.make_round()
        connection.close()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup
                signal.signal(number, lambda *_: setattr(self, "stopping", True))
        patrolling = threading.Thread(target=self._patrol, daemon=True)
        patrolling.start()
        with scratch_folder() as scratch:
            try:
                self._mind_processes(_environment(scratch))
            finally:
                for process in self.processes:
                    process.kill()
                self.processes_ended.set()
                patrolling.join(RETIRE_SECONDS)

    def _mind_processes(self, environment: dict[str, str]) -> None:
        while not self.stopping:
            if self.patrol.cluster_is_stuck:
                logger.error("The cluster takes no work, so it is started afresh")
                self.patrol.idle_rounds = 0
                self.cluster.kill()
            for process in self.processes:
                process.mind(environment)
            time.sleep(0.1)

    def _patrol(self) -> None:
        while not self.processes_ended.wait(ROUND_SECONDS):
            try:
                self.patrol.make_round()
            except OUTAGE as error:
                note_outage(error)
            except Exception:
                logger.exception("Recovery failed, and will try again")
                connection.close()
        persist(self.patrol.retire)
        connection.close()


def _environment(scratch: Path) -> dict[str, str]:
    # The processes import this very copy of pdsite, whatever the working directory holds.
    paths = [str(Path(__file__).parent.parent), os.environ.get("PYTHONPATH")]
    defaults = {
        "OPENBLAS_NUM_THREADS": "1",  # a slot is one core
        "OBJC_DISABLE_INITIALIZE_FORK_SAFETY": "YES",  # macOS would abort the forks
    }
    fixed = {"PYTHONPATH": os.pathsep.join(filter(None, paths)), "TMPDIR": str(scratch)}
    return defaults | dict(os.environ) | fixed
