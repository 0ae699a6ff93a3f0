"""A real `pdsite serve`, and real workers, for tests and the soak."""

import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, Self
from urllib.request import ProxyHandler, Request, build_opener

import psutil

from solvers.formats import problem_to_json
from solvers.problem import Problem

ROOT = Path(__file__).parent.parent
KERNELS = Path(os.environ.get("PDSITE_TEST_DATA_DIR") or ROOT / "build/test-data") / "kernels"
PATIENCE = 120  # seconds: only a failing test waits this long
LONG_PATIENCE = 600  # for compiling and importing, beside other tests

open_url = build_opener(ProxyHandler({})).open


def wait_for(condition: Callable[[], Any], seconds: float = PATIENCE) -> Any:
    """The first true value of `condition()`."""
    start = time.monotonic()
    while not (value := condition()):
        waited = time.monotonic() - start
        assert waited < seconds, f"still waiting after {seconds} s"
        time.sleep(min(0.05 + waited / 10, 0.5))  # asking costs the other tests time
    return value


def is_running(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Service:
    """A lasting pdsite command with its own data folder. As a context manager, it runs."""

    def __init__(
        self,
        folder: Path | str,
        *arguments: object,
        env: dict[str, str] | None = None,
        database_url: str | None = None,
    ) -> None:
        self.folder, self.arguments = Path(folder), arguments
        self.data_dir, self.log_path = self.folder / "data", self.folder / "log.txt"
        self.data_dir.mkdir(parents=True, exist_ok=True)
        KERNELS.mkdir(parents=True, exist_ok=True)
        with suppress(FileExistsError):
            (self.data_dir / "kernels").symlink_to(KERNELS.resolve())
        self.env = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(("PDSITE_", "DJANGO_", "DATABASE_URL"))
        }
        self.env |= {"PDSITE_DATA_DIR": str(self.data_dir), "DATABASE_URL": database_url or ""}
        self.env |= env or {}
        self.process: Any = None

    def __enter__(self) -> Self:
        try:
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()
        if "pytest" in sys.modules:
            print(self.log)  # shown when the test fails

    @property
    def log(self) -> str:
        return self.log_path.read_text()

    def start(self) -> None:
        with self.log_path.open("a") as log:
            self._log_start = log.tell()
            self.process = psutil.Popen(
                [sys.executable, "-m", "pdsite", *map(str, self.arguments)],
                cwd=ROOT,
                env=self.env,
                stdout=log,
                stderr=log,
            )

    def stop(self) -> None:
        if self.process and self.process.poll() is None:
            self.process.terminate()
            try:
                self.process.wait(30)
            except psutil.TimeoutExpired:
                self.process.kill()
                raise

    def run_command(
        self, *arguments: object, env: dict[str, str] | None = None, check: bool = True
    ) -> subprocess.CompletedProcess[str]:
        """Run `pdsite ARGUMENTS` on the same data."""
        done = subprocess.run(
            [sys.executable, "-m", "pdsite", *map(str, arguments)],
            cwd=ROOT,
            env=self.env | (env or {}),
            capture_output=True,
            text=True,
            timeout=LONG_PATIENCE,
        )
        assert done.returncode == 0 or not check, done.stdout + done.stderr
        return done

    def processes(self, title: str = "") -> list[psutil.Process]:
        """Its live descendants whose title in `ps` matches the pattern."""
        found = []
        for process in self.process.children(recursive=True):
            with suppress(psutil.NoSuchProcess):
                if is_running(process) and re.search(title, " ".join(process.cmdline())):
                    found.append(process)
        return found

    def wait_for_workers(self) -> None:
        """Until the solvers are compiled and the cluster takes work."""
        wait_for(lambda: self.processes("pusher"), LONG_PATIENCE)


class Site(Service):
    """`with Site(tmp_path) as site:` serves at `site.url`, which ends in a slash."""

    def __init__(
        self, folder: Path | str, *, demo: bool = False, workers: int = 1, **options: Any
    ) -> None:
        arguments = ["serve", "--port", 0, "--workers", workers, *([] if demo else ["--no-demo"])]
        super().__init__(folder, *arguments, **options)

    def start(self) -> None:
        super().start()
        self.url, port = wait_for(self._announcement).groups()
        self.arguments = (*self.arguments[:2], port, *self.arguments[3:])  # for a restart
        # Behind TLS, a request that does not say it came by HTTPS would be redirected there.
        probe = Request(f"{self.url}static/pdsite/icon.svg", None, {"X-Forwarded-Proto": "https"})
        open_url(probe, timeout=PATIENCE).close()

    def api(self, path: str, body: object = None) -> Any:
        """GET, or with a body POST, under /api/v1/."""
        data = None if body is None else json.dumps(body).encode()
        request = Request(f"{self.url}api/v1/{path}", data, {"Content-Type": "application/json"})
        with open_url(request, timeout=PATIENCE) as response:
            return json.load(response)

    def upload(self, problem: Problem) -> int:
        return self.api("instances/", problem_to_json(problem))["id"]

    def submit(self, instance: int, **fields: object) -> int:
        return self.api("runs/", {"instance": instance, **fields})["id"]

    def ended(self, run: int) -> dict[str, Any]:
        """The run, once it has ended."""
        wait_for(lambda: self.api(f"runs/{run}/")["finished_at"], LONG_PATIENCE)
        return self.api(f"runs/{run}/")

    def _announcement(self) -> re.Match[str] | None:
        assert self.process.poll() is None, self.log
        return re.search(r"pdsite is at (http://\S+:(\d+)/)", self.log[self._log_start :])
