"""The search calls the large kernels by their addresses, so that each is compiled once."""

from numba import float64, int64

from solvers.heuristics.full.data import Addresses, FullData
from solvers.heuristics.full.insertion import best_full_insertion
from solvers.heuristics.full.limits import find_fault
from solvers.heuristics.full.routes import measure
from solvers.heuristics.insertion import Place, best_insertion
from solvers.heuristics.plan import Plan, make_plan, refresh
from solvers.jit import address_of, call_at


def linked(data: FullData) -> FullData:
    """No kernel may be given data that has not been through here."""
    plan = make_plan(data, 1)
    addresses = Addresses(
        address_of(measure, data, plan, 0),
        address_of(best_full_insertion, data, plan, 0, 0, 0.0),
        address_of(find_fault, data, plan, 0),
    )
    return data._replace(addresses=addresses)


@refresh.register(FullData)
def _refresh(data: FullData, plan: Plan, route: int) -> bool:
    return call_at(data.addresses.measure, bool(route), (data, plan, int64(route)))


@best_insertion.register(FullData)
def _best_insertion(data: FullData, plan: Plan, pickup: int, route: int, bound: float) -> Place:
    arguments = data, plan, int64(pickup), int64(route), float64(bound)
    return call_at(data.addresses.best_insertion, (0.0, int64(0), int64(0)), arguments)
