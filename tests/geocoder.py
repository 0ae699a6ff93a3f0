"""Geocoders on loopback: a real Nominatim if `.ci/nominatim` has started one, and an imitation."""

import json
import math
import os
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest

REAL = os.environ.get("PDSITE_TEST_GEOCODER_URL", "")
needs_nominatim = pytest.mark.skipif(not REAL, reason="needs .ci/nominatim")

# Latitude, longitude and rank, about as a real one answers for Monaco.
MONACO = {
    "11 rue du gabian, monaco": [(43.7283, 7.4144, 30)],
    "22 avenue de grande-bretagne, monaco": [(43.7434, 7.4290, 30)],
    "8 avenue des papalins, monaco": [(43.7283, 7.4180, 30)],
    "1 rue louis notari, monaco": [(43.7341, 7.4201, 30)],
    "999 rue grimaldi, monaco": [(43.7349, 7.4191, 26), (43.7369, 7.4213, 26)],
    "monaco": [(43.6411, 7.4715, 4)],
}


class Imitation(ThreadingHTTPServer):
    fails_after = math.inf

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.known, self.asked, self.times = dict(MONACO), [], []
        self.url = f"http://127.0.0.1:{self.server_port}"


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        query = parse_qs(urlsplit(self.path).query)
        self.server.asked.append(query | {"agent": self.headers["User-Agent"]})
        self.server.times.append(time.monotonic())
        (address,) = query["q"]
        found = [
            {"lat": str(lat), "lon": str(lon), "place_rank": rank, "display_name": address}
            for lat, lon, rank in self.server.known.get(address.lower(), ())
        ]
        self.send_response(503 if len(self.server.asked) > self.server.fails_after else 200)
        self.end_headers()
        self.wfile.write(json.dumps(found).encode())

    def log_message(self, *arguments):
        pass


@contextmanager
def imitation():
    with Imitation() as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()
