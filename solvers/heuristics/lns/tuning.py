"""The main constants that steer the search for a fleet. Kernels read them at run time.

Temperatures and prices are in usual legs, and shares are of the whole budget.
"""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Tuning:
    # A step. The chances that it starts by:
    forcing: float = 0.5  # forcing a request that was banked before it into a route
    around_banked: float = 0.4  # or else, ruining around one
    tail_swaps: float = 0.2
    regrowing: float = 0.2  # growing a route from nothing, where insertion may miss some
    radial: float = 0.5  # removing the requests nearest a stop, and not strings
    refocusing: float = 1.0  # the chance that it starts anywhere, and not near the last such step
    focus_stops: int = 24
    split_strings: float = 0.0  # the chance that a string spares some stops in its middle
    split_growth: float = 0.6  # and that it spares one more
    further_ruin: float = 0.0  # that strings follow an exchange of tails or a change of the fleet
    most_radial: int = 14
    most_routes: int = 3  # that lose a string
    longest_string: int = 10
    tail_neighbours: int = 8
    forced_neighbours: int = 20  # a request is forced into the route of one of this many stops
    guided: float = 0.6  # the chance that it first seeks the cheapest request to replace
    guided_routes: int = 4  # among this many routes
    guided_rivals: int = 3  # and this many requests of each
    most_ejected: int = 6
    forced_ruin: float = 0.3  # the chance of a ruin around the last request that it ejected
    most_retried: int = 3  # of the requests that were banked before it
    retry_rivals: int = 0  # each of those has the highest priority among up to this many more
    by_priority: bool = False  # whether the highest priority is always inserted first
    most_optional_retried: int = 6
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
    serving_temperature: float = 1.0
    serving_price: float = 10.0  # of a banked request, at first
    most_growth: float = 0.1  # of that, for each step
    fleet_temperature: float = 0.3
    fleet_price: float = 3.0  # at first, or `least_price` if that is more
    # These two are in what a request costs on average.
    least_price: float = 0.4
    fleet_rise: float = 0.8  # of the mean price over the phase, for each place in the bank
    # The pace of that rise doubles while the bank does not shrink:
    doubling: float = 0.001  # after this share for each vehicle
    calm: float = 0.3  # or after this times what the last drop took to reach, if that is more
    fleet_share: float = 0.55
    overtime: float = 0.25  # past that, after the last route that was dropped
    longest_share: float = 0.85
    patience: float = 0.5  # without a smaller bank; divided by the size of the smallest so far
    round_share: float = 0.005  # between two meetings of the threads
    # The last try has the prices and the temperature of serving, and these of its own.
    rush_patience: float = 0.4
    rush_forcing: float = 0.3
    rush_around_banked: float = 0.9
    rush_guided: float = 0.2
    rush_radial: float = 0.2

    # Parts of a large problem.
    whole_stops: int = 2000  # up to this size there are none
    part_routes: int = 70
    part_laps: int = 60  # in one part
    calm_laps: int = 10  # in the whole problem, after a route is dropped

    # Shorter routes.
    initial_hot: float = 3.0
    initial_cold: float = 0.15
    child_hot: float = 0.7
    child_cold: float = 0.1
    polish_hot: float = 0.3
    polish_cold: float = 0.03
    first_polish: float = 0.005
    last_polish: float = 0.02
    least_steps: float = 100  # for each request, or else all that is left is a polish
    # A member of the first population needs this many steps, times the requests to this power.
    initial_steps: float = 25
    initial_power: float = 1.5
    initial_share: float = 0.45  # of what is left
    most_initial: int = 16  # on each thread
    spacing: float = 0.15  # the share of arcs in which members must differ, at the start
    child_steps: float = 15  # for each request
    shortest_child: float = 1 / 3000
    crossings: int = 4  # tried for each child; the one that drops the fewest stops is kept
    most_given: int = 6  # routes that a donor gives
    # A banked request's first price if none was learned, and factors on its rise and fall.
    price: float = 20.0
    growth: float = 0.2
    relief: float = 0.5
    settling: float = 0.0  # the temperature below which both slow down
    markup: float = 0.0  # on an optional request's price, in temperatures

    @property
    def rushing(self) -> "Tuning":
        """For the last try at a smaller fleet, whose steps stay close to the bank."""
        return replace(
            self,
            forcing=self.rush_forcing,
            around_banked=self.rush_around_banked,
            guided=self.rush_guided,
            radial=self.rush_radial,
        )

    @property
    def choosing(self) -> "Tuning":
        """For too few vehicles. Whom they serve is soon settled, so it takes many short tries."""
        return replace(
            self,
            by_priority=True,
            retry_rivals=3,
            forcing=0.17,
            initial_hot=2.3,
            initial_cold=0.16,
            initial_steps=0.13,
            initial_power=2.5,
            child_hot=0.35,
        )


PLAIN = Tuning()
# A lone stop is quick to place, so a step takes out more of them, and tries fewer routes for each.
LONE = replace(
    PLAIN,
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
    patience=0.15,
    rush_patience=0.25,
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
        most_optional_retried=2,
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
        PLAIN,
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
    # With fixed costs or prices, a request must be able to wait in the bank until a vehicle pays.
    "priced": replace(
        PLAIN,
        initial_hot=1.0,
        initial_cold=0.12,
        child_hot=0.45,
        child_cold=0.08,
        initial_steps=1.5,
        initial_power=2.5,
        child_steps=10,
        price=0.7,
        growth=0.015,
        relief=0.5,
    ),
}
