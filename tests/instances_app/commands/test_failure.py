import pytest
from django.core.management import CommandError, call_command

from solvers.errors import SolverError
from solvers.heuristics.lns import solver
from tests.instances_app.examples import CORNER


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (SolverError("a false cut"), "the solver failed: a false cut"),
        (IndexError("too far"), "the solver failed: IndexError: too far"),
        (MemoryError(), "the machine ran out of memory"),
    ],
)
def test_a_solvers_failure_is_a_message_and_status_3(tmp_path, monkeypatch, error, message):
    def fail(task):
        raise error

    monkeypatch.setattr(solver, "run", fail)
    (tmp_path / "corner.txt").write_text(CORNER)
    with pytest.raises(CommandError, match=message) as caught:
        call_command("solve", tmp_path / "corner.txt")
    assert caught.value.returncode == 3
