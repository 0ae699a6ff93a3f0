"""Answering a request that is over the size limit, which Waitress refuses before Django sees it."""

import json
import socket
import threading
import time
from contextlib import suppress

from django.template.loader import render_to_string
from waitress.channel import HTTPChannel
from waitress.task import ErrorTask
from waitress.utilities import RequestEntityTooLarge

from solvers.files.limits import MAX_FILE_BYTES
from solvers.installation import VERSION

MAX_BODY_BYTES = MAX_FILE_BYTES + (1 << 20)  # the largest file, and the form around it
MESSAGE = (
    f"This upload is over the limit of {MAX_FILE_BYTES >> 20} MB. "
    "Split it, or run `pdsite import_data` or `pdsite submit` on the server."
)
LINGER_SECONDS = 60

_lingering = threading.BoundedSemaphore(8)


class _Refusal(ErrorTask):
    def execute(self) -> None:
        if not isinstance(self.request.error, RequestEntityTooLarge):
            super().execute()
            return
        if self.request.path.startswith("/api/"):
            kind, text = "application/json", json.dumps({"detail": MESSAGE})
        else:
            context = {"message": MESSAGE, "version": VERSION}
            kind, text = "text/html", render_to_string("413.html", context)
        self.status = "413 Content Too Large"
        self.response_headers.append(("Content-Type", f"{kind}; charset=utf-8"))
        self.set_close_on_finish()
        self.channel.still_sending = True
        self.content_length = len(text.encode())
        self.write(text.encode())


class Channel(HTTPChannel):
    error_task_class = _Refusal
    still_sending = False

    def handle_close(self) -> None:
        if self.still_sending and self.socket and _lingering.acquire(blocking=False):
            self.still_sending = False
            threading.Thread(target=_linger, args=[self.socket.dup()], daemon=True).start()
        super().handle_close()


def _linger(connection: socket.socket) -> None:
    """Discard the rest of the body. A client that is cut off while sending reads no answer."""
    deadline = time.monotonic() + LINGER_SECONDS
    with connection, suppress(OSError):
        connection.shutdown(socket.SHUT_WR)
        connection.settimeout(5)
        while connection.recv(1 << 20) and time.monotonic() < deadline:
            pass
    _lingering.release()
