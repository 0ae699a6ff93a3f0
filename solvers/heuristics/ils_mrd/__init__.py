"""ILS-MRD, the iterated local search with random descent of the thesis's chapter 3."""

from solvers.algorithm import Algorithm, Parameter
from solvers.heuristics.memory import table_bytes
from solvers.problem import Kind

ILS_MRD = Algorithm(
    name="ils-mrd",
    summary="The thesis's iterated local search with random descent.",
    kinds=(Kind.PDPTW, Kind.TSPPD),
    module="solvers.heuristics.ils_mrd.solver",
    memory=table_bytes,
    parameters=(
        Parameter("construction", "c1", "How the first routes are built.", choices=("c1", "c2")),
        Parameter("slack", 100.0, "Time added to each window's end by C2.", 0, 1_000_000),
        Parameter("max_iter", 100, "Draws in a row without gain that end a descent.", 1, 100_000),
        Parameter("iter_max", 200, "Rounds without gain at each perturbation level.", 1, 100_000),
        Parameter("kp_max", 10, "The perturbation level that ends the search.", 1, 1000),
        Parameter("delta", 2, "The step between perturbation levels.", 1, 1000),
        Parameter("relinking", 0.0, "The share of rounds that relink, and do not perturb.", 0, 1),
    ),
)
