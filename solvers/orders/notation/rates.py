"""What a cost is counted in: perhaps in cents, and perhaps for each hundred of a unit."""

import re
from collections.abc import Collection
from typing import NamedTuple

from solvers.orders.notation.units import Unit, unit_named

_CENTS = re.compile(r"(?<![a-z])(?:p|c|ct|cts|cents?|pence|centimes|c[eé]ntimos|centavos|ppm)\b|¢")
_HUNDRED = re.compile(r"(?:per|pro|par|por|/|^) ?100 ?(?=[a-z])")


class Rate(NamedTuple):
    per: Unit | None = None
    cents: bool = False
    hundred: bool = False

    def __str__(self) -> str:
        """`rate_in` reads it back."""
        per = "100 " * self.hundred + self.per.name if self.per else ""
        return "/".join(filter(None, ("cents" * self.cents, per)))

    @property
    def divisor(self) -> int:
        return 100 ** (self.cents + self.hundred)

    def within(self, usual: "Rate") -> "Rate":
        """A cell's own rate, with what it does not say from its column's."""
        basis = self if self.per else usual
        return Rate(basis.per, self.cents or usual.cents, basis.hundred)


def rate_in(text: str, measures: Collection[str]) -> Rate:
    """Of `Cost per mile (pence)`, `€/100 km` or `cents/h`."""
    text = re.sub("(?<=[a-z])(?=[A-Z])|_", " ", text).lower()
    units = (unit_named(word, measures) for word in reversed(re.findall(r"[^\W\d]+", text)))
    per = next(filter(None, units), None) if measures else None
    return Rate(per, bool(_CENTS.search(text)), bool(per and _HUNDRED.search(text)))
