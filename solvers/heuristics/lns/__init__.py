"""Large neighbourhood search: remove requests, reinsert them, repeat."""

from solvers.algorithm import Algorithm, Parameter
from solvers.heuristics.memory import table_bytes
from solvers.problem import Kind
from solvers.problem.features import Feature

LNS = Algorithm(
    name="lns",
    summary="Large neighbourhood search. The best routes for the time given.",
    kinds=tuple(Kind),
    module="solvers.heuristics.lns.solver",
    parameters=(Parameter("threads", 1, "Cores to search on.", minimum=1, maximum=64),),
    features=frozenset(Feature),
    memory=table_bytes,
)
