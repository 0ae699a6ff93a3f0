import pytest

from benchmarks.heuristics import main
from benchmarks.sets import SETS, with_thesis_records
from solvers.formats import read_solution
from tests.public import ROOT, needs_public_files

INSTANCE = "2 10 1\n0 0 0 0 0 99 0 0 0\n1 3 0 1 0 99 0 0 2\n2 3 4 -1 0 99 0 1 0\n"  # 12 long
RECORDS = """benchmark,instance,routes,distance
LiLim,lx101,1,12
LiLim,lx102,1,10
LiLim,lx103,2,12
LiLim,lx1_2_1,1,12
"""


def test_results_are_held_against_the_records(tmp_path, capsys):
    instances = tmp_path / "vrp-benchmarks/instances/LiLim"
    instances.mkdir(parents=True)
    (tmp_path / "vrp-benchmarks/tables.csv").write_text(RECORDS)
    for name in ("lx101", "lx102", "lx103"):
        (instances / f"{name}.txt").write_text(INSTANCE)
    folders = ["--files", str(tmp_path), "--output", str(tmp_path)]
    main(["li-lim-100", "--solvers", "ils-mrd", "--time-limit", "0.01", *folders])
    lines = capsys.readouterr().out.splitlines()
    assert [line.split()[6] for line in lines[:3]] == ["+0.00%", "+20.00%", "-1"]
    assert "3 vehicles, distance 36.00, 2 records matched, mean gap 10.000% on the 2" in lines[-1]
    assert read_solution(tmp_path / "ils-mrd/lx101.txt").routes == [[1, 2]]


@pytest.mark.parametrize("name", ["panel-a", "renaud-20"])
def test_missing_files_get_a_message(name, tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        main([name, "--files", str(tmp_path)])
    assert str(tmp_path) in capsys.readouterr().err


@needs_public_files
@pytest.mark.parametrize(
    ("name", "instances", "vehicles"),
    [
        ("li-lim-100", 56, 402),
        ("panel-a", 18, 169),
        ("panel-b", 6, 240),
        ("renaud-20", 20, 20),
        ("more-cities", 16, 438),
    ],
)
def test_the_sets_have_their_published_totals(name, instances, vehicles):
    cases = SETS[name].cases(ROOT)
    assert (len(cases), sum(case.vehicles for case in cases)) == (instances, vehicles)


@needs_public_files
def test_the_records_of_2009_can_replace_the_latest():
    cases = with_thesis_records(SETS["li-lim-200"].cases(ROOT))
    assert (len(cases), sum(case.vehicles for case in cases)) == (60, 606)
