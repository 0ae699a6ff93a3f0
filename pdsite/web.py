"""The web server's process."""

import logging
import socket
from typing import Any

import waitress
from django.conf import settings

from pdsite.oversize import MAX_BODY_BYTES, Channel
from pdsite.wsgi import application


def main(descriptor: str) -> None:
    # It would warn of every request that waits for a thread.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    server = waitress.create_server(
        application,
        sockets=[socket.socket(fileno=int(descriptor))],
        threads=8,
        asyncore_use_poll=True,
        max_request_body_size=MAX_BODY_BYTES,
        **_proxy_options(),
    )
    server.channel_class = Channel
    server.run()


def _proxy_options() -> dict[str, Any]:
    if not settings.SHARED_MODE:
        # Local mode refuses proxied writes, and so must see the headers that give them away.
        return {"clear_untrusted_proxy_headers": False}
    # Otherwise all of a proxy's clients would have its address, and share one lock-out.
    return {
        "trusted_proxy": settings.TRUSTED_PROXY,
        "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
    }
