"""The main constants that steer the search for a fleet. Kernels read them at run time.

Temperatures and prices are in usual legs, and shares are of the whole budget.
"""

import math
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Tuning:
    # A step. The chances that it starts by:
    forcing: float = 0.5  # forcing a request that was banked before it into a route
    around_banked: float = 0.4  # or else, ruining around one
    tail_swaps: float = 0.2
    relinking: float = 0.0  # taking a stretch of stops from the guide, if there is one
    regrowing: float = 0.2  # growing a route from nothing, where insertion may miss some
    radial: float = 0.5  # removing the requests nearest a stop, and not strings
    refocusing: float = 1.0  # the chance that it starts anywhere, and not near the last such step
    neighbours: int = 22  # the stops that are near enough for that, and for forcing
    split_strings: float = 0.0  # the chance that a string spares some stops in its middle
    split_growth: float = 0.6  # and that it spares one more
    further_ruin: float = 0.0  # that strings follow an exchange of tails or a change of the fleet
    most_radial: int = 14
    most_routes: int = 3  # that lose a string
    longest_string: int = 10
    tail_neighbours: int = 8
    guided: float = 0.6  # the chance that it first seeks the cheapest request to replace
    guided_routes: int = 4  # among this many routes
    guided_rivals: int = 3  # and this many requests of each
    most_ejected: int = 6
    most_retried: int = 3  # of the requests that were banked before it
    retry_rivals: int = 0  # each has the highest priority of up to this many more, and goes first
    retried_neighbours: int = 0  # and those among this many stops nearest the ruin
    random_orders: int = 4  # the weight of a random order of insertion, against 1 for each other
    dearest_first: float = 0.5  # the chance of that order, while prices grow
    near_stops: int = 6  # a request tries the routes of this many stops near each of its own
    far_routes: int = 1  # and this many others
    # With unlike vehicles, the chances that it starts by changing the fleet:
    exchanging: float = 0.08
    opening: float = 0.04
    splitting: float = 0.02
    closing: float = 0.02
    eager: float = 0.3  # and that it places requests for more than their prices, if it can pay

    # Serving every request, and then with fewer vehicles.
    fleet_hot: float = 1.8
    fleet_price: float = 6.0  # of a banked request, at first
    fleet_rise: float = 35.0  # of the mean price over the budget, for each place in the bank
    fleet_share: float = 0.5
    overtime: float = 0.15  # past that, after the last route that was dropped
    longest_share: float = 0.85
    patience: float = 0.14  # a factor on the wait for a smaller bank
    persistence: float = 0.7  # the least wait, over the time up to the last drop
    round_share: float = 0.005  # between two looks at that

    # Shorter routes.
    initial_hot: float = 3.0
    initial_cold: float = 0.15
    child_hot: float = 0.7  # for a child in a race, and for a group that is annealed again
    child_cold: float = 0.1
    polish_hot: float = 0.3
    last_polish: float = 0.02
    least_steps: float = 100  # for each request, or else all that is left is a polish
    # A start in a race needs this many steps, times the requests to this power.
    initial_steps: float = 25
    initial_power: float = 1.5
    initial_share: float = 0.45  # of the race
    most_initial: int = 16  # on each thread
    spacing: float = 0.15  # the share of arcs in which members must differ, at the start
    child_steps: float = 15  # for each request
    shortest_child: float = 1 / 3000
    crossings: int = 4  # tried for each child; the one that drops the fewest stops is kept
    most_given: int = 6  # routes that a donor gives
    regroup_share: float = 0.0  # of what is left after the fleet
    cover_share: float = 0.0
    # A banked request's first price, and factors on its rise and fall.
    price: float = 20.0
    growth: float = 0.2
    relief: float = 0.5
    rise: float = math.inf  # the most, as for `fleet_rise` but over one annealing
    due: float = 1.0  # the share of an annealing from which a bank makes prices hurry
    settling: float = 0.0  # the temperature below which they slow down
    markup: float = 0.0  # on an optional request's price, in temperatures

    @property
    def choosing(self) -> "Tuning":
        """For too few vehicles. Whom they serve is soon settled, so it takes many short tries."""
        return replace(
            self,
            retry_rivals=3,
            forcing=0.17,
            initial_hot=2.3,
            initial_cold=0.16,
            initial_steps=0.13,
            initial_power=2.5,
            child_hot=0.35,
        )


COMMON = Tuning()
PLAIN = replace(
    COMMON,
    forcing=0.65,
    tail_swaps=0.25,
    relinking=0.2,
    split_strings=0.3,
    guided=0.7,
    near_stops=3,
    initial_hot=4.0,
    initial_cold=0.2,
    initial_steps=9,
    initial_power=2.0,
    spacing=0.08,
    child_hot=2.0,
    child_steps=150,
    regroup_share=0.2,
    cover_share=0.03,
    price=8.0,
    relief=0.4,
    rise=12.0,
    due=0.6,
)
# With fixed costs or prices, a request must be able to wait in the bank until a vehicle pays.
PRICED = replace(
    COMMON,
    initial_hot=1.0,
    initial_cold=0.12,
    child_hot=0.45,
    child_cold=0.08,
    initial_steps=1.5,
    initial_power=2.5,
    child_steps=10,
    price=0.7,
    growth=0.015,
)
# A lone stop is quick to place, so a step takes out more of them, and tries fewer routes for each.
LONE = replace(
    COMMON,
    refocusing=0.003,
    split_strings=0.33,
    radial=0.25,
    most_radial=20,
    longest_string=22,
    tail_swaps=0.3,
    further_ruin=0.4,
    near_stops=3,
    forcing=0.35,
    exchanging=0.2,
    opening=0.02,
    splitting=0.05,
    closing=0.01,
    eager=0.2,
    initial_hot=3.0,
    initial_cold=0.08,
    least_steps=20,
    initial_steps=0.5,
    initial_power=2.5,
    child_hot=0.5,
    child_steps=11,
    price=4.0,
    growth=0.08,
    relief=0.3,
    settling=3.0,
    patience=0.05,
)
LONE_PRICED = replace(
    LONE,
    most_radial=14,
    longest_string=12,
    further_ruin=0.8,
    opening=0.07,
    closing=0.02,
    initial_hot=1.4,
    initial_cold=0.04,
    initial_steps=2,
    price=1.3,
    growth=0.05,
    settling=1.4,
)
TUNINGS = {
    "lone": LONE,
    # The smallest fleet leaves little room, and a hot search spends long without a solution.
    "lone fewest": replace(
        LONE,
        longest_string=14,
        forcing=0.5,
        initial_hot=1.6,
        initial_cold=0.12,
        initial_steps=25,
        initial_power=1.5,
        child_steps=8,
        growth=0.25,
        settling=0.0,
    ),
    "lone priced": LONE_PRICED,
    # Most of a large bank is far from the ruin, and not worth a vehicle.
    "lone optional": replace(
        LONE_PRICED,
        longest_string=19,
        retried_neighbours=30,
        most_retried=2,
        forcing=0.05,
        around_banked=0.05,
        opening=0.035,
        splitting=0.02,
        closing=0.01,
        eager=0.06,
        initial_cold=0.07,
        markup=0.4,
    ),
    "plain": PLAIN,
    # Rides, shifts and skills leave fewer routes to wander among.
    "constrained": replace(
        COMMON,
        initial_hot=1.2,
        initial_cold=0.1,
        child_hot=0.28,
        child_cold=0.04,
        initial_steps=5,
        child_steps=8,
        price=8.0,
        growth=1.0,
        relief=1.0,
    ),
    "priced": PRICED,
    "optional": replace(
        PRICED, most_retried=6, child_steps=150, regroup_share=0.15, cover_share=0.03
    ),
}
