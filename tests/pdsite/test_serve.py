"""`serve` without workers, and a `worker` that shares nothing with it but the database."""

import io
import json
import threading
import zipfile
from contextlib import closing
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import Request

import pytest

from pdsite.cli import main
from solvers.formats import problem_to_json
from solvers.problem.generate import generate_pdptw, generate_tsppd
from solvers.registry import ALGORITHMS
from solvers.solve import solve
from tests.processes import PATIENCE, Service, Site, open_url, wait_for


@pytest.fixture(scope="module")
def site(tmp_path_factory, database):
    with Site(tmp_path_factory.mktemp("site"), workers=0, database_url=database.url) as site:
        assert status_of(f"{site.url}health/") == 503
        yield site


@pytest.fixture(scope="module")
def mirror():
    """A loopback server that answers every request with its `content`."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.end_headers()
            self.wfile.write(server.content)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture(scope="module")
def worker(site, database, mirror, tmp_path_factory):
    env = {"PDSITE_BENCHMARK_SOURCE": f"http://127.0.0.1:{mirror.server_port}/all.zip"}
    env["no_proxy"] = "127.0.0.1"
    folder = tmp_path_factory.mktemp("worker")
    with Service(folder, "worker", "--workers", 2, env=env, database_url=database.url) as worker:
        worker.wait_for_workers()
        assert status_of(f"{site.url}health/") == 200
        yield worker


def status_of(url, data=None, **headers):
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    try:
        with open_url(Request(url, data, headers), timeout=PATIENCE) as response:
            return response.status
    except HTTPError as error:
        return error.code


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_worker_gives_the_answer_that_the_library_gives(site, worker, algorithm):
    problem = (generate_tsppd if "tsppd" in ALGORITHMS[algorithm].kinds else generate_pdptw)(
        5, seed=3
    )
    options = {"algorithm": algorithm, "iterations": 200, "seed": 4}
    run = site.ended(site.submit(site.upload(problem), **options))
    assert (run["state"], run["error"]) == ("done", "")
    expected = solve(problem, **options).as_dict()
    for key in ("status", "routes", "distance", "lower_bound", "fleet_bound"):
        assert run["result"][key] == expected[key]


def test_a_worker_downloads_and_says_when_a_download_is_broken(site, worker, database, mirror):
    def download(content):
        mirror.content = content
        start = "from instances_app.jobs.fetch import start_fetch; start_fetch(None)"
        site.run_command("shell", "--no-imports", "-c", start)
        latest = "SELECT state, message FROM instances_app_download ORDER BY id DESC"
        wait_for(lambda: database.query(latest)[0][0] in ("done", "failed"))
        return database.query(latest)[0]

    problem, content = generate_pdptw(4, seed=8), io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("fetched.json", json.dumps(problem_to_json(problem)))
    state, message = download(content.getvalue()[:-30])
    assert state == "failed" and "could not download" in message
    assert download(content.getvalue())[0] == "done"
    assert problem.fingerprint in [row["fingerprint"] for row in site.api("instances/")["results"]]


def test_local_mode_sees_proxy_headers_and_refuses_the_write(site):
    url, json_type = f"{site.url}api/v1/runs/", {"Content_Type": "application/json"}
    assert status_of(url, b"{}", **json_type) == 400
    assert status_of(url, b"{}", **json_type, X_Forwarded_For="127.0.0.2") == 403


def test_behind_tls_the_proxys_word_on_scheme_and_client_reaches_django(site, database, tmp_path):
    env = {"PDSITE_ALLOWED_HOSTS": "pdsite.test", "PDSITE_BEHIND_TLS": "1"}
    token = "a" * 32
    form = f"csrfmiddlewaretoken={token}&username=nobody&password=wrong".encode()
    headers = {
        "Host": "pdsite.test",
        "Origin": "https://pdsite.test",
        "Cookie": f"csrftoken={token}",
    }
    headers |= {"X_Forwarded_Proto": "https", "X_Forwarded_For": "127.0.0.9, 127.0.0.2"}
    with Site(tmp_path, workers=0, env=env, database_url=database.url) as shared:
        assert status_of(f"{shared.url}account/login/", form, **headers) == 200
    [(client,)] = database.query(
        "SELECT ip_address FROM axes_accessattempt WHERE username = 'nobody'"
    )
    assert str(client) == "127.0.0.2"


def test_behind_a_plain_proxy_one_clients_bad_passwords_lock_no_other(site, database, tmp_path):
    token = "a" * 32
    form = f"csrfmiddlewaretoken={token}&username=somebody&password=wrong".encode()
    env = {"PDSITE_ALLOWED_HOSTS": "pdsite.test"}
    with Site(tmp_path, workers=0, env=env, database_url=database.url) as shared:
        url, cookie = f"{shared.url}account/login/", f"csrftoken={token}"
        clients = ["127.0.0.3"] * 5 + ["127.0.0.4"]
        answers = [status_of(url, form, Cookie=cookie, X_Forwarded_For=c) for c in clients]
    assert answers[-2:] == [429, 200]


@pytest.mark.parametrize("path", ["/api/v1/instances/", "/instances/upload/"])
def test_an_upload_over_the_limit_is_told_the_limit(site, path):
    connection = HTTPConnection(urlsplit(site.url).netloc, timeout=PATIENCE)
    # A client reads the answer only once it has sent more than a socket's buffers hold.
    connection.request("POST", path, b"0" * (32 << 20), {"Content-Length": str(514 << 20)})
    with closing(connection), connection.getresponse() as response:
        assert response.status == 413 and b"limit of 512 MB" in response.read()


def test_on_windows_serve_says_to_use_wsl(monkeypatch, capsys):
    monkeypatch.setattr("sys.platform", "win32")
    monkeypatch.setattr("sys.argv", ["pdsite", "serve"])
    with pytest.raises(SystemExit, match="2"):
        main()
    assert "WSL" in capsys.readouterr().err


def test_djangos_deployment_check_is_clean_behind_tls(tmp_path):
    env = {"PDSITE_ALLOWED_HOSTS": "pdsite.test", "PDSITE_BEHIND_TLS": "1"}
    done = Service(tmp_path, env=env).run_command("check", "--deploy")
    assert "no issues" in done.stdout


def test_a_busy_port_gets_a_message(site):
    port = urlsplit(site.url).port
    done = site.run_command("serve", "--port", port, check=False)
    assert done.returncode == 2
    assert f"port {port} is in use" in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize(
    "env",
    [
        {"DATABASE_URL": ""},  # a new SQLite file, without tables
        {"DATABASE_URL": "mysql://localhost/pdsite"},
        {"PDSITE_STALE_SECONDS": "soon"},
        {"PDSITE_DATA_DIR": __file__},
    ],
)
def test_a_worker_names_the_setting_that_is_wrong(tmp_path, env):
    done = Service(tmp_path, env=env).run_command("worker", check=False)
    assert done.returncode == 2
    assert next(iter(env)) in done.stderr and "Traceback" not in done.stderr
