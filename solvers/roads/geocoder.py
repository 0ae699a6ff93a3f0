"""Looking up addresses at a Nominatim server, and judging what it answers."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import numpy as np

from solvers.errors import InputError
from solvers.installation import VERSION
from solvers.orders.doubts import quote
from solvers.problem.metrics import Metric, distances_from
from solvers.roads.osrm import Point

ANSWER_SECONDS, RETRIES, PAUSE_SECONDS = 15, 2, 2.0
MOST_CANDIDATES = 5
STREET, HOUSE = 26, 28  # Nominatim's least `place_rank` for each
APART_KM = 0.15  # two matches that are nearer are one place


class Candidate(NamedTuple):
    latitude: float
    longitude: float
    rank: int
    name: str
    without: str = ""  # the start of the address, if that had to be left out


class GeocoderError(InputError):
    """Its message never has the server's address, which is the operator's business."""


class Geocoder:
    def __init__(self, url: str, per_second: float) -> None:
        from geopy.extra.rate_limiter import RateLimiter  # slow to import
        from geopy.geocoders import Nominatim

        parts = urlsplit(url)
        if parts.scheme not in ("http", "https"):
            raise GeocoderError("set PDSITE_GEOCODER_URL to the http address of a Nominatim server")
        server = Nominatim(
            domain=parts.netloc + parts.path.rstrip("/").removesuffix("/search"),
            scheme=parts.scheme,
            user_agent=f"pdsite/{VERSION}",
            timeout=ANSWER_SECONDS,
        )
        self._ask = RateLimiter(
            server.geocode,
            min_delay_seconds=1 / per_second,
            max_retries=RETRIES,
            error_wait_seconds=max(PAUSE_SECONDS, 1 / per_second),
            swallow_exceptions=False,
        )

    def candidates(self, address: str) -> list[Candidate]:
        """A start such as `Dock 3,` finds nothing, so it is tried without that too."""
        first, _, rest = address.partition(",")
        found = self._search(address)
        if (
            found
            or not re.search(r"[0-9]", rest)
            or not re.search(r"[^\W\d]{3}.* .*[^\W\d]{3}", rest)
        ):
            return found
        return [
            each._replace(without=first)
            for each in self._search(rest.strip())
            if each.rank >= STREET
        ]

    def _search(self, address: str) -> list[Candidate]:
        from geopy.exc import GeocoderRateLimited, GeocoderTimedOut, GeopyError

        try:
            found = self._ask(address, exactly_one=False, limit=MOST_CANDIDATES)
            return [_candidate(location.raw) for location in found or ()]
        except GeocoderRateLimited as error:
            raise GeocoderError("the geocoder asks for fewer questions") from error
        except GeocoderTimedOut as error:
            raise GeocoderError(f"the geocoder took over {ANSWER_SECONDS} s") from error
        except (GeopyError, OSError, LookupError, TypeError, ValueError, AttributeError) as error:
            raise GeocoderError("the geocoder gave no answer that could be used") from error


def _candidate(raw: dict[str, Any]) -> Candidate:
    latitude, longitude = float(raw["lat"]), float(raw["lon"])
    if not (abs(latitude) <= 90 and abs(longitude) <= 180):
        raise ValueError("off the globe")
    name = " ".join(str(raw.get("display_name", "")).replace("\0", "").split())[:200]
    return Candidate(latitude, longitude, int(raw.get("place_rank", 0)), name)


def best_match(candidates: Sequence[Candidate], near: Point | None) -> tuple[float, float, str]:
    """Of the first and its equals, the nearest; and what is doubtful about it, if anything."""
    equals = [each for each in candidates if _grade(each) == _grade(candidates[0])]
    points = np.array([each[:2] for each in equals])
    nearest = int(_km(near, points).argmin()) if near else 0
    best, doubts = equals[nearest], []
    if best.rank < HOUSE:
        doubts.append(f"is only {'a street' if best.rank >= STREET else 'a town or an area'}")
    elif rivals := int((_km(best[:2], points) > APART_KM).sum()):
        doubts.append(f"is one of {rivals + 1} places that fit")
    if best.without:
        doubts.append(f"was found without {quote(best.without)}")
    return (
        best.latitude,
        best.longitude,
        " and ".join(doubts) + f" ({best.name:.80})" * bool(doubts),
    )


def _grade(candidate: Candidate) -> int:
    return (candidate.rank >= STREET) + (candidate.rank >= HOUSE)


def _km(point: Sequence[float], points: np.ndarray) -> np.ndarray:
    return distances_from(np.array(point), points, Metric.GREAT_CIRCLE)
