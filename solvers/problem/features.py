"""What a problem may have beyond a plain one. An algorithm declares which of these it takes."""

import math
from enum import StrEnum

import numpy as np

from solvers.problem.description import Description
from solvers.problem.fleet import Profile, Unloading, VehicleType


class Feature(StrEnum):
    """Each value reads as what a problem has."""

    UNLIKE_VEHICLES = "unlike vehicles"
    OWN_ENDS = "routes that do not start and end at one depot"
    DIMENSIONS = "several load dimensions"
    SKILLS = "skills"
    RIDES = "longest rides"
    DURATIONS = "longest route durations"
    OPTIONAL = "optional requests"
    TIMES = "travel times apart from distances"
    PROFILE_SERVICE = "service times by profile"
    COSTS = "costs other than distance"  # which matter under the cost objective alone
    NO_WAY = "pairs of places with no way"
    LONE_STOPS = "requests with one stop"
    WINDOWS = "several windows at a stop"
    BREAKS = "breaks"
    SETUP = "setup times at shared places"  # elsewhere, setup is just more service
    MAX_STOPS = "limits on a vehicle's stops"
    MAX_DISTANCE = "limits on a vehicle's distance"
    MAX_DRIVING = "limits on a vehicle's driving time"
    PRIORITIES = "priorities"
    UNLOADING = "an order of unloading"


def features_of(problem: Description) -> frozenset[Feature]:
    types = {vehicle.terms for vehicle in problem.vehicle_types}
    profiles = {problem.profile_of(vehicle) for vehicle in types}
    needed = frozenset[str]().union(*problem.skills)
    ends = {end for vehicle in types for end in (vehicle.start, vehicle.end)}
    found = {
        Feature.UNLIKE_VEHICLES: len(types) > 1,
        Feature.OWN_ENDS: len(ends) > 1 or None in ends,
        Feature.DIMENSIONS: problem.loads.shape[1] > 1,
        Feature.SKILLS: any(not needed <= vehicle.skills for vehicle in types),
        Feature.RIDES: np.isfinite(problem.max_ride).any(),
        Feature.DURATIONS: any(vehicle.max_duration < math.inf for vehicle in types),
        Feature.OPTIONAL: np.isfinite(problem.prices).any(),
        Feature.TIMES: any(profile.durations is not None for profile in profiles),
        Feature.PROFILE_SERVICE: any(
            profile.service is not None or profile.setup is not None for profile in profiles
        ),
        Feature.COSTS: any(_has_costs(v, problem.profile_of(v)) for v in types),
        Feature.NO_WAY: any(p.has_gaps for p in {p.network: p for p in profiles}.values()),
        Feature.LONE_STOPS: problem.request_kinds.any(),
        Feature.WINDOWS: len(problem.closures) > 0,
        Feature.BREAKS: any(vehicle.breaks for vehicle in types),
        Feature.SETUP: any(_may_spare_setup(problem, profile) for profile in profiles),
        Feature.MAX_STOPS: any(vehicle.max_stops < math.inf for vehicle in types),
        Feature.MAX_DISTANCE: any(vehicle.max_distance < math.inf for vehicle in types),
        Feature.MAX_DRIVING: any(vehicle.max_driving < math.inf for vehicle in types),
        Feature.PRIORITIES: len(set(problem.priorities[np.isinf(problem.prices)])) > 1,
        Feature.UNLOADING: any(vehicle.unloading != Unloading.ANY for vehicle in types),
    }
    return frozenset(feature for feature, present in found.items() if present)


def _has_costs(vehicle: VehicleType, profile: Profile) -> bool:
    """A multiple of the distance is least where the distance is, but a bound on it differs."""
    return not vehicle.costs_distance or profile.charges is not None or profile.setup_cost > 0


def _may_spare_setup(problem: Description, profile: Profile) -> bool:
    setup = problem.setup_with(profile)
    return bool(setup.any() and setup[problem.shares_place].any())


def features_in_play(features: frozenset[Feature], objective: str) -> frozenset[Feature]:
    return features if objective == "cost" else features - {Feature.COSTS}


def is_plain(features: frozenset[Feature], objective: str) -> bool:
    """Whether it is the classic problem, with one depot and one matrix that may have gaps."""
    return features_in_play(features, objective) <= {Feature.NO_WAY}
