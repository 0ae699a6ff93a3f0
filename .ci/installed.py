"""Checks the pdsite installed in an environment, as a newcomer would meet it. Run by .ci/wheel."""

import json
import re
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urljoin
from urllib.request import ProxyHandler, Request, build_opener

PATIENCE = 600


def get(url: str) -> str:
    with build_opener(ProxyHandler({})).open(url, timeout=PATIENCE) as response:
        return response.read().decode()


def check_pages(site: str) -> None:
    for page in (
        "",
        "leaderboard/",
        "runs/new/",
        "status/",
        "plans/new/",
        "api/v1/docs/",
        "admin/login/",
    ):
        files = re.findall(r'"(/static/[^"]+)"', get(site + page))
        assert files, f"/{page} names no static file"
        for file in files:
            assert get(urljoin(site, file))
    assert "Leaflet" in get(f"{site}static/leaflet/leaflet.js")
    assert "828.94" in get(f"{site}thesis/1/"), "the thesis's tables are missing"


def check_a_demo_run_is_solved(site: str) -> None:
    assert ended(site, 1)["solution"]
    assert "<svg" in get(f"{site}runs/1/")
    assert "<style>" in get(f"{site}api/v1/runs/1/chart/")


def post(url: str, body: dict) -> dict:
    request = Request(url, json.dumps(body).encode(), {"Content-Type": "application/json"})
    with build_opener(ProxyHandler({})).open(request, timeout=PATIENCE) as response:
        return json.load(response)


def ended(site: str, run: int) -> dict:
    deadline = time.monotonic() + PATIENCE
    while not (found := json.loads(get(f"{site}api/v1/runs/{run}/")))["finished_at"]:
        assert time.monotonic() < deadline, "the run did not end"
        time.sleep(0.5)
    assert found["state"] == "done", found
    return found


def check_each_algorithm(site: str) -> None:
    """With each choice of each parameter in turn, on the smallest sample that it takes."""
    for algorithm in json.loads(get(f"{site}api/v1/algorithms/"))["results"]:
        settings = [{p["name"]: c} for p in algorithm["parameters"] for c in p["choices"]] or [{}]
        for parameters in settings:
            fleets = "two-index" in parameters.values() or "tsppd" not in algorithm["kinds"]
            instance = "gen-clustered-15-s1" if fleets else "gen-tsppd-5-s1"
            body = {"instance": instance, "algorithm": algorithm["name"], "time_limit": 1}
            run = ended(site, post(f"{site}api/v1/runs/", body | {"parameters": parameters})["id"])
            assert run["result"]["status"] in ("feasible", "optimal", "bound"), run


def check_a_workbook_is_read(environment: str, data: Path) -> None:
    write = (
        "import openpyxl, sys; book = openpyxl.Workbook();"
        "book.active.append(['pickup_x', 'pickup_y', 'delivery_x', 'delivery_y']);"
        "book.active.append([0, 3, 4, 3]); book.save(sys.argv[1])"
    )
    subprocess.run([f"{environment}/bin/python", "-c", write, data / "one.xlsx"], check=True)
    solve = [f"{environment}/bin/pdsite", "solve", data / "one.xlsx", "--depot=0,0", "--json"]
    result = subprocess.check_output(solve, env={"PDSITE_DATA_DIR": str(data)})
    assert json.loads(result)["distance"] == 12


def files_outside(data: Path) -> set[Path]:
    """Python's own byte code aside."""
    paths = Path.cwd().rglob("*")
    return {path for path in paths if not {data.name, "__pycache__"} & set(path.parts)}


def main() -> None:
    home, data = Path("home").resolve(), Path("pdsite-data").resolve()
    home.mkdir()
    before = files_outside(data)
    command = [f"{sys.argv[1]}/bin/pdsite", "serve", "--port", "0", "--workers", "1"]
    env = {"HOME": str(home), "TMPDIR": str(home), "PDSITE_DATA_DIR": str(data)}
    with subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True) as serve:
        try:
            site = next(url for line in serve.stdout for url in re.findall(r"http://\S+", line))
            check_pages(site)
            check_a_demo_run_is_solved(site)
            check_each_algorithm(site)
            check_a_workbook_is_read(sys.argv[1], data)
        finally:
            serve.terminate()
        print(serve.stdout.read(), end="")
    assert serve.returncode == 0
    assert not (strays := files_outside(data) - before), f"written outside the data: {strays}"
    print("The installed package serves its pages and solves with each algorithm.")


if __name__ == "__main__":
    main()
