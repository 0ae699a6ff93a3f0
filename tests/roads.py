"""Road servers on loopback: a real OSRM, and a small imitation that can be made to fail."""

import json
import math
import os
import socket
import subprocess
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest

from tests.processes import open_url, wait_for

PROGRAMS = Path(os.environ.get("PDSITE_OSRM_PROGRAMS", "missing"))
MONACO = Path(os.environ.get("PDSITE_BENCHMARKS", "missing")).parent / "roads/monaco.osm.pbf"
needs_osrm = pytest.mark.skipif(
    not (MONACO.exists() and (PROGRAMS.exists() or os.environ.get("CI"))),
    reason="needs PDSITE_OSRM_PROGRAMS, and roads/ beside PDSITE_BENCHMARKS",
)


@contextmanager
def real_osrm(path):
    """Serving the map at `path`, beside which it writes its files."""
    profile, graph = (
        PROGRAMS / "share/profiles/car.lua",
        path.with_name(f"{path.name.partition('.')[0]}.osrm"),
    )
    for program, *arguments in (
        ("extract", "-p", profile, path),
        ("contract", graph),
    ):
        subprocess.run(
            [PROGRAMS / f"bin/osrm-{program}", *arguments], check=True, capture_output=True
        )
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [PROGRAMS / "bin/osrm-routed", "--ip", "127.0.0.1", "--port", str(port), graph]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as server:
        try:
            url = f"http://127.0.0.1:{port}"
            wait_for(lambda: _answers(f"{url}/nearest/v1/driving/7.42,43.73"))
            yield url
        finally:
            server.terminate()


def two_islands():
    """A map of two streets with no way between them, at latitudes 1.00 and 1.01."""
    nodes = [
        f'<node id="{10 * street + k}" version="1" lat="1.0{street - 1}" lon="1.00{k}"/>'
        for street in (1, 2)
        for k in range(6)
    ]
    ways = [
        f'<way id="{street}" version="1">'
        + "".join(f'<nd ref="{10 * street + k}"/>' for k in range(6))
        + '<tag k="highway" v="residential"/></way>'
        for street in (1, 2)
    ]
    return f'<?xml version="1.0"?><osm version="0.6">{"".join(nodes + ways)}</osm>'


def _answers(url):
    with suppress(OSError), open_url(url, timeout=5):
        return True


class Imitation(ThreadingHTTPServer):
    """A degree takes 6,000 s and 100 km. Nothing leaves a point north of 60°."""

    requests, fails_after, most_cells = 0, math.inf, 10_000
    script = ()  # the first answers, each as chunks of bytes that come a moment apart

    @property
    def url(self):
        return f"http://127.0.0.1:{self.server_port}"


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests += 1
        if self.server.requests <= len(self.server.script):
            return self._trickle(self.server.script[self.server.requests - 1])
        address = urlsplit(self.path)
        points = [tuple(map(float, p.split(","))) for p in address.path.split("/")[-1].split(";")]
        query = parse_qs(address.query)
        rows, columns = (
            [points[int(i)] for i in query[k][0].split(";")] for k in ("sources", "destinations")
        )
        if self.server.requests > self.server.fails_after:
            return self._send(503, {})
        if len(rows) * len(columns) > self.server.most_cells:
            return self._send(400, {"code": "TooBig"})
        answer = {
            key: [[None if a[1] > 60 else size * math.dist(a, b) for b in columns] for a in rows]
            for key, size in (("durations", 6000), ("distances", 100_000))
        }
        return self._send(200, answer | {"sources": [{"distance": 5}] * len(rows)})

    def _trickle(self, chunks):
        with suppress(OSError):
            for chunk in chunks:
                self.wfile.write(chunk)
                threading.Event().wait(0.02)

    def _send(self, status, body):
        self.send_response(status)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *arguments):
        pass


@contextmanager
def imitation():
    with Imitation(("127.0.0.1", 0), _Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def orders_at(points):
    """A table with its depot at the first point, and an order for each two after it."""
    depot, *stops = (f"{lat:.6f},{lon:.6f}" for lat, lon in points)
    rows = [f"O{k},{stops[2 * k]},{stops[2 * k + 1]}" for k in range(len(stops) // 2)]
    return "\n".join(
        ["order,pickup_lat,pickup_lon,delivery_lat,delivery_lon", f"depot,{depot},,", *rows]
    )
