import pytest

from benchmarks import figures, size
from tests.benchmarks.test_heuristics import INSTANCE, RECORDS


def test_a_second_start_makes_only_the_runs_that_failed(tmp_path, monkeypatch):
    (folder := tmp_path / "vrp-benchmarks/instances/LiLim").mkdir(parents=True)
    (tmp_path / "vrp-benchmarks/tables.csv").write_text(RECORDS)
    (folder / "lx101.txt").write_text(INSTANCE)
    monkeypatch.setenv("PDSITE_BENCHMARKS", str(tmp_path))
    monkeypatch.setattr(figures, "ON_BOTH_CORES", [])
    runs = ["heuristics li-lim-100 --only 101 --time-limit 0.01", "heuristics nothing"]
    monkeypatch.setattr(figures, "ON_ONE_CORE", runs)

    def logs():
        with pytest.raises(SystemExit, match="True"):
            figures.main([str(tmp_path / "logs")])
        return {path.suffix: path for path in (tmp_path / "logs").iterdir()}

    first = logs()
    assert "lns: 1 of 1 solved" in first[".log"].read_text()
    for path in first.values():
        path.write_text("earlier")
    second = logs()
    assert second[".log"].read_text() == "earlier"
    assert "invalid choice: 'nothing'" in second[".part"].read_text()


def test_a_generated_problem_is_searched_by_the_command(tmp_path):
    assert size.search(size.generated(tmp_path, 1), 0.01).startswith("1 vehicles in 0.01 s")
