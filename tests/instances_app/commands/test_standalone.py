"""`solve`, `verify` and `generate`, as real processes."""

import json
import signal
import subprocess
import sys

import pytest

from tests.instances_app.examples import CORNER, SHORT, SHORT_DISTANCE
from tests.processes import ROOT
from tests.solvers.formats.samples import TABLE

COMMAND = [sys.executable, str(ROOT / "manage.py")]


@pytest.fixture
def pdsite(tmp_path, monkeypatch):
    monkeypatch.setenv("DATABASE_URL", "no database is needed")
    (tmp_path / "corner.txt").write_text(CORNER)
    (tmp_path / "table.csv").write_text(TABLE, encoding="utf-8")
    (tmp_path / "wrong.sol").write_text("Route 1 : 2 1 4 3")

    def run(line):
        done = subprocess.run(COMMAND + line.split(), cwd=tmp_path, capture_output=True, text=True)
        assert "Traceback" not in done.stderr
        return done

    return run


@pytest.mark.parametrize("file", ["out.txt", "out.json"])
def test_what_solve_writes_verifies_with_the_same_cost(pdsite, file):
    solved = pdsite(f"solve corner.txt --iterations 200 --json --output {file}")
    result = json.loads(solved.stdout)
    assert (solved.returncode, result["status"], result["routes"]) == (0, "feasible", SHORT)
    assert result["distance"] == pytest.approx(SHORT_DISTANCE)
    checked = pdsite(f"verify corner.txt {file} --json")
    assert (checked.returncode, json.loads(checked.stdout)["distance"]) == (0, result["distance"])


def test_a_name_need_not_fit_the_terminals_encoding(pdsite, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    assert r"Caf\xe9" in pdsite("solve table.csv --iterations 10").stdout


def test_an_unservable_request_is_named_and_the_rest_has_clock_times(pdsite):
    done = pdsite("solve table.csv --capacity 3 --iterations 10")
    assert done.returncode == 1
    assert "Unserved: Café: its load of 4 exceeds" in done.stdout
    assert "08:09:51  pickup    Mill" in done.stdout


def test_verify_lists_every_violation(pdsite):
    done = pdsite("verify corner.txt wrong.sol")
    assert (done.returncode, done.stdout.count("comes before its pickup")) == (1, 2)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve missing.txt", "cannot read missing.txt"),
        ("solve wrong.sol", "a solution, not an instance"),
        ("solve corner.txt --param threads", "KEY=VALUE"),
        ("solve corner.txt --output nowhere/out.txt", "cannot write"),
        ("solve corner.txt --warm-start wrong.sol", "warm_start"),
        ("verify corner.txt table.csv", "table.csv: no routes"),
        ("generate --requests 0", "requests"),
    ],
)
def test_bad_input_exits_with_2(pdsite, line, message):
    done = pdsite(line)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_generate_is_seeded(pdsite):
    first, again, other = (pdsite(f"generate --kind tsppd --seed {s}").stdout for s in (1, 1, 2))
    assert first == again != other


def test_ctrl_c_keeps_the_best_so_far(pdsite, tmp_path):
    pdsite("generate --output sample.txt")
    command = [*COMMAND, "solve", "sample.txt", "--time-limit", "300", "--json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=tmp_path, text=True, **pipes) as process:
        next(line for line in process.stderr if "distance" in line)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate(timeout=60)[0])
    assert (process.returncode, result["status"]) == (0, "feasible")
    assert result["seconds"] < 300
