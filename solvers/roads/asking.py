"""One question to a road server: repeated where that may help, and limited in time."""

import datetime
import json
import threading
import time
from contextlib import suppress
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from http.client import HTTPException
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import urlopen

from solvers.errors import InputError

ATTEMPTS, PAUSE_SECONDS = 3, 0.5
ANSWER_SECONDS = 30  # for a whole answer, however it trickles in
LONGEST_WAIT = 30  # seconds, of those that a server may ask for
MAX_ANSWER_BYTES = 16 << 20
PASSING = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)  # like all from 500 on


class RoadError(InputError):
    """Its message never has the server's address, which is the operator's business."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"the road server {cause}. Nothing was stored.", field="roads")


class TooBig(Exception):
    pass


class _Answer(NamedTuple):
    status: int
    body: bytes
    retry_after: str

    @property
    def json(self) -> Any:
        """None if it is something else."""
        with suppress(ValueError, RecursionError):
            return json.loads(self.body)

    def says(self, key: str) -> str:
        return str(self.json.get(key, "")) if isinstance(self.json, dict) else ""


def get_json(url: str) -> Any:
    wait = 0.0
    for attempt in range(ATTEMPTS):
        time.sleep(max(wait, attempt * PAUSE_SECONDS))
        try:
            answer = _within_time(url)
        except (OSError, HTTPException, ValueError) as error:
            late = isinstance(error, TimeoutError)
            cause, wait = f"took over {ANSWER_SECONDS:g} s" if late else "did not answer", 0.0
            continue
        if answer.status == HTTPStatus.OK and (content := answer.json) is not None:
            return content
        cause, wait = _cause(answer, url), _wait_after(answer, url)
    raise RoadError(f"{cause}, {ATTEMPTS} times")


def _cause(answer: _Answer, url: str) -> str:
    if answer.status == HTTPStatus.OK:
        return "gave an answer that is not JSON"
    words = " ".join((answer.says("message") or answer.says("code")).split())
    words = words.replace(str(urlsplit(url).hostname), "…")
    return f"answered with status {answer.status}" + f" ({words[:200]!r})" * bool(words)


def _wait_after(answer: _Answer, url: str) -> float:
    """The seconds until it may be asked again. Raises if that would not help."""
    if answer.status == HTTPStatus.REQUEST_URI_TOO_LONG or answer.says("code") == "TooBig":
        raise TooBig
    if 400 <= answer.status < 500 and answer.status not in PASSING:
        raise RoadError(_cause(answer, url))
    if (wait := _seconds(answer.retry_after)) > LONGEST_WAIT:
        raise RoadError(f"is busy, and asks to be left alone for {wait:,.0f} s")
    return wait


def _seconds(retry_after: str) -> float:
    """The header has a number of them, or a date."""
    with suppress(ValueError, TypeError, OverflowError):
        if retry_after.isdecimal():
            return float(retry_after)
        moment = parsedate_to_datetime(retry_after)
        return moment.replace(tzinfo=moment.tzinfo or datetime.UTC).timestamp() - time.time()
    return 0.0


def _within_time(url: str) -> _Answer:
    """A socket's timeout holds for each read alone, so a thread asks and this one waits."""
    outcome: SimpleQueue[_Answer | Exception] = SimpleQueue()

    def ask() -> None:
        try:
            outcome.put(_ask(url, time.monotonic() + ANSWER_SECONDS))
        except Exception as error:
            outcome.put(error)

    threading.Thread(target=ask, daemon=True).start()
    try:
        answer = outcome.get(timeout=ANSWER_SECONDS)
    except Empty:
        raise TimeoutError from None
    if isinstance(answer, Exception):
        raise answer
    return answer


def _ask(url: str, deadline: float) -> _Answer:
    try:
        response = urlopen(url, timeout=ANSWER_SECONDS)
    except HTTPError as error:
        response = error
    with response:
        body = bytearray()
        while len(body) < MAX_ANSWER_BYTES and (chunk := response.read1(1 << 16)):
            if time.monotonic() > deadline:
                raise TimeoutError
            body += chunk
        return _Answer(
            response.status, bytes(body), response.headers.get("Retry-After", "").strip()
        )
