"""Other open solvers, each on one thread. Install them with `pip install .[peers]`.

They count in integers, so times are scaled and rounded against the vehicle: what a peer finds
feasible, the checker does too. "Vehicles first" reaches them as a cost per vehicle.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from solvers.errors import InputError
from solvers.problem import Kind, Problem
from solvers.problem.features import Feature
from solvers.problem.metrics import Metric
from solvers.problem.solution import Objective, Routes

SCALE = 1000
VEHICLE_COST = 5000 * SCALE
NEVER = 2**31 - 1  # the end of a window that has none


@dataclass(frozen=True)
class Job:
    """A problem in whole numbers, and how to run it."""

    problem: Problem
    travel: np.ndarray
    early: list[int]
    late: list[int]
    service: list[int]
    demand: list[int]
    pairs: list[list[int]]
    capacity: int
    fleet: int
    vehicle_cost: int
    seconds: float
    seed: int


def run_peer(name: str, problem: Problem, seconds: float, seed: int, objective: str) -> Routes:
    if problem.features - ({Feature.UNLOADING} if name == "ortools" else set()):
        raise InputError(f"{name} is given only plain problems here")
    job = Job(
        problem,
        travel=np.ceil(problem.travel_times * SCALE).astype(np.int64),
        early=np.ceil(problem.early * SCALE).astype(int).tolist(),
        late=np.minimum(problem.late * SCALE, NEVER).astype(int).tolist(),
        service=np.ceil(problem.service * SCALE).astype(int).tolist(),
        demand=problem.demand.astype(int).tolist(),
        pairs=problem.pairs.tolist(),
        capacity=int(min(problem.capacity, problem.demand.clip(0).sum())),
        fleet=problem.fleet or problem.requests,
        vehicle_cost=VEHICLE_COST if objective == Objective.VEHICLES else 0,
        seconds=seconds,
        seed=seed,
    )
    return [[int(stop) for stop in route] for route in PEERS[name](job) if len(route)]


def _pyvrp(job: Job) -> Routes:
    import pyvrp

    def terms(stop: int) -> tuple[int, int, int]:
        return job.early[stop], job.late[stop], job.service[stop]

    # Loads are scaled like times, since PyVRP's penalties weigh one against the other.
    shipments = [
        pyvrp.Shipment(p, d, *terms(p), *terms(d), [job.demand[p] * SCALE]) for p, d in job.pairs
    ]
    shift = {"tw_early": job.early[0], "tw_late": job.late[0], "fixed_cost": job.vehicle_cost}
    vehicles = pyvrp.VehicleType(job.fleet, [job.capacity * SCALE], **shift)
    coords = np.zeros((len(job.travel), 2)) if job.problem.coords is None else job.problem.coords
    places = [pyvrp.Location(x, y) for x, y in coords.tolist()]
    data = pyvrp.ProblemData(
        places, [], [pyvrp.Depot(0)], [vehicles], [job.travel], [job.travel], shipments=shipments
    )
    result = pyvrp.solve(data, pyvrp.stop.MaxRuntime(job.seconds), job.seed, collect_stats=False)
    return [
        [job.pairs[step.idx][int(step.is_delivery())] for step in route if not step.is_depot()]
        for route in result.best.routes()
    ]


def _vroom(job: Job) -> Routes:
    import vroom

    windows = [vroom.TimeWindow(*window) for window in zip(job.early, job.late, strict=True)]
    steps = [
        vroom.ShipmentStep(i, location=i, default_service=job.service[i], time_windows=[window])
        for i, window in enumerate(windows)
    ]
    model = vroom.Input()
    model.set_durations_matrix("car", job.travel.astype(np.uint32))
    terms = {"start": 0, "end": 0, "capacity": [job.capacity], "time_window": windows[0]}
    costs = vroom.VehicleCosts(fixed=job.vehicle_cost)
    model.add_vehicle([vroom.Vehicle(i, costs=costs, **terms) for i in range(job.fleet)])
    for pickup, delivery in job.pairs:
        model.add_shipment(steps[pickup], steps[delivery], vroom.Amount([job.demand[pickup]]))
    table = model.solve(5, nb_threads=1, timeout=timedelta(seconds=job.seconds)).routes
    visits = table.groupby("vehicle_id")["location_index"]
    return [[node for node in route if node] for _, route in visits]


def _ortools(job: Job) -> Routes:
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    manager = pywrapcp.RoutingIndexManager(len(job.travel), job.fleet, 0)
    model = pywrapcp.RoutingModel(manager)
    model.SetFixedCostOfAllVehicles(job.vehicle_cost)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(job.travel.tolist()))
    model.AddVectorDimension(job.demand, job.capacity, True, "load")
    elapsed = model.RegisterTransitMatrix((job.travel.T + job.service).T.tolist())
    model.AddDimension(elapsed, job.late[0], job.late[0], False, "time")
    start = model.GetDimensionOrDie("time").CumulVar
    for stop in range(1, len(job.travel)):
        start(manager.NodeToIndex(stop)).SetRange(job.early[stop], job.late[stop])
    for pair in job.pairs:
        pickup, delivery = (manager.NodeToIndex(stop) for stop in pair)
        model.AddPickupAndDelivery(pickup, delivery)
        model.solver().Add(model.VehicleVar(pickup) == model.VehicleVar(delivery))
        model.solver().Add(start(pickup) <= start(delivery))
    order = job.problem.vehicle_types[0].unloading.upper().replace("ANY", "NO_ORDER")
    model.SetPickupAndDeliveryPolicyOfAllVehicles(getattr(model, f"PICKUP_AND_DELIVERY_{order}"))
    settings = pywrapcp.DefaultRoutingSearchParameters()
    first, then = (
        routing_enums_pb2.FirstSolutionStrategy,
        routing_enums_pb2.LocalSearchMetaheuristic,
    )
    settings.first_solution_strategy = first.PARALLEL_CHEAPEST_INSERTION
    settings.local_search_metaheuristic = then.GUIDED_LOCAL_SEARCH
    settings.time_limit.FromTimedelta(timedelta(seconds=job.seconds))
    if not (assignment := model.SolveWithParameters(settings)):
        return []

    def stops_after(index: int) -> list[int]:
        stops = []
        while not model.IsEnd(index := assignment.Value(model.NextVar(index))):
            stops.append(manager.IndexToNode(index))
        return stops

    return [stops_after(model.Start(vehicle)) for vehicle in range(job.fleet)]


def _commiv(job: Job) -> Routes:
    import commiv

    if not job.vehicle_cost:
        raise InputError("commiv holds a time limit only with the vehicles objective")
    pickups, deliveries = job.problem.pairs.T.tolist()
    requests = pickups, deliveries, [job.demand[pickup] for pickup in pickups]
    times = job.early, job.late, job.service
    search = {
        "fleet_min": True,
        "veh_penalty": job.vehicle_cost,
        "wall_ms": int(job.seconds * 1000),
    }
    result = commiv.solve_pdptw(
        job.travel, *requests, job.capacity, *times, seed=job.seed, **search
    )
    return list(result.routes)


def _pdp_hgs(job: Job) -> Routes:
    import pdtsp

    problem = job.problem
    if problem.kind is not Kind.TSPPD or problem.metric is not Metric.ROUNDED or job.seconds % 1:
        raise InputError("pdp-hgs takes a TSPPD with rounded distances, and whole seconds")
    assert problem.coords is not None
    x, y = problem.coords.T.tolist()
    solver = pdtsp.HGSSolver(pdtsp.HGSParameters(time_limit=int(job.seconds), seed=job.seed))
    tour = solver.solve(
        {"x_coordinates": x, "y_coordinates": y, "pickup_delivery_pairs": job.pairs}
    )
    return [[node for node in tour.route if node]]


PEERS: dict[str, Callable[[Job], Routes]] = {
    "pyvrp": _pyvrp,
    "vroom": _vroom,
    "ortools": _ortools,
    "commiv": _commiv,
    "pdp-hgs": _pdp_hgs,
}
