import pytest

from benchmarks.fleets import main
from benchmarks.mixed_fleet import mixed_fleet
from solvers.formats import read_instance
from solvers.problem.features import Feature
from tests.public import ROOT, needs_public_files


def test_missing_files_get_a_message(tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["ships", "--files", str(tmp_path)])
    assert "must have ships/*" in capsys.readouterr().err


@needs_public_files
def test_results_are_held_against_the_known_values(capsys):
    main(["ships", "--only", "Call_7_", "--time-limit", "0.3", "--files", str(ROOT)])
    assert "against known: 1 of 1 as good or better, mean +0.000%" in capsys.readouterr().out


@needs_public_files
def test_a_mixed_fleet_follows_its_seed():
    city = read_instance(ROOT / "sartori-buriol/instances/bar-n100-1.txt")
    one, same, other = (mixed_fleet(city, seed) for seed in (1, 1, 2))
    assert one.fingerprint == same.fingerprint != other.fingerprint
    assert {Feature.SKILLS, Feature.DIMENSIONS, Feature.OWN_ENDS, Feature.COSTS} <= one.features
