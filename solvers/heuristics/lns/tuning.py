"""How the search that shortens routes is paced. Temperatures and prices are in usual legs."""

from typing import NamedTuple


class Tuning(NamedTuple):
    initial_temperatures: tuple[float, float]
    child_temperatures: tuple[float, float]
    # A member of the first population needs this many steps, times the requests to this power.
    initial_steps: float
    initial_power: float
    child_steps: float  # for each request
    # A banked request's first price, and factors on how quickly that rises and falls.
    price: float
    growth: float = 1.0
    relief: float = 1.0


PLAIN = Tuning((3.0, 0.25), (0.7, 0.1), 15, 1.5, child_steps=15, price=20.0)
# Rides, shifts and skills leave fewer routes to wander among.
CONSTRAINED = Tuning((1.2, 0.1), (0.28, 0.04), 5, 1.5, child_steps=8, price=8.0)
# With fixed costs or prices, a request must be able to wait in the bank until a vehicle pays.
PRICED = Tuning(
    (1.0, 0.12), (0.45, 0.08), 1.5, 2.5, child_steps=10, price=0.7, growth=0.015, relief=0.5
)
