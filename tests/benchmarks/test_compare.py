import pytest

from benchmarks import compare
from solvers.heuristics.lns import LNS, setup
from solvers.heuristics.lns.tuning import PLAIN, TUNINGS
from tests.benchmarks.test_heuristics import INSTANCE, RECORDS


def test_the_summary_counts_vehicles_before_distance():
    pairs = [((3, 100.0), (2, 150.0)), ((2, 100.0), (2, 99.0)), ((2, 100.0), (2, 97.0))]
    assert compare.summary([*pairs, ((2, 5.0), (2, 5.0))]).splitlines() == [
        "B wins 3 and loses 0 of 4, p = 0.250",
        "vehicles -0.25 ± 0.25 a run; distance -1.33 ± 0.88 % on the 3 with equal vehicles",
    ]


def test_each_side_runs_with_its_own_tuning(tmp_path, capsys, monkeypatch):
    (folder := tmp_path / "vrp-benchmarks/instances/LiLim").mkdir(parents=True)
    (tmp_path / "vrp-benchmarks/tables.csv").write_text(RECORDS)
    (folder / "lx101.txt").write_text(INSTANCE)
    LNS.load().compile_kernels()
    seen, tuning = [], setup.Setup._tuning
    monkeypatch.setattr(setup.Setup, "_tuning", lambda s: seen.append(tuning(s)) or seen[-1])
    options = ["--only", "101", "--seeds", "2", "--time-limit", "0.01", "--files", str(tmp_path)]
    compare.main(["li-lim-100", "-a", "most_routes=7", "-b", "most_routes=9", *options])
    assert [tuning.most_routes for tuning in seen] == [7, 9, 7, 9]
    assert "B wins 0 and loses 0 of 2" in capsys.readouterr().out
    assert TUNINGS["plain"] is PLAIN


def test_an_unknown_name_gets_the_list(capsys):
    with pytest.raises(SystemExit):
        compare.main(["cities", "-b", "heat=1"])
    assert "heat is not one of forcing, " in capsys.readouterr().err
