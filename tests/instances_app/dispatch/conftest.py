import pytest

from solvers.dispatch.again import compile_kernels
from solvers.heuristics.lns.solver import compile_general_kernels


@pytest.fixture(autouse=True, scope="session")
def kernels():
    """Loaded once here, and not in the child of every run."""
    compile_kernels()
    compile_general_kernels()
