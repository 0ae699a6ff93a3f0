"""Best-known values that ship as claims, with their credit; and the names behind holders' codes."""

import csv
import datetime
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from django.db import transaction

from instances_app.catalog.instances import public_instance_ids
from instances_app.models import Family, PublishedResult


class Source(NamedTuple):
    citation: str
    as_of: datetime.date  # stands in where a value has no date of its own
    loose: bool = False  # better values are known elsewhere, so beating one makes no record


SOURCES = {
    "sintef-2024": Source(
        "SINTEF TOP's records, as listed by rogalski-wmii-uni-lodz-pl/vrp-benchmarks",
        datetime.date(2024, 2, 2),
    ),
    "table-2025": Source(
        "Sartori and Buriol's table in cssartori/pdptw-instances, April 2025",
        datetime.date(2025, 4, 30),
    ),
    "table-2026": Source(
        "Sartori and Buriol's table of 9 October 2026, as quoted without its holders by "
        "rubincus/pdptw-gpu-solutions (CC BY 4.0)",
        datetime.date(2026, 10, 9),
    ),
    "gpu-2026": Source(
        "rubincus/pdptw-gpu-solutions, October 2026 (CC BY 4.0)", datetime.date(2026, 10, 31)
    ),
    "cutoffs": Source(
        "The upper bounds in artalvpes/VRPSolverDemos, less 10,000 a vehicle",
        datetime.date(2026, 12, 18),
        loose=True,
    ),
    "survey": Source(
        "Ho et al. (2018), as quoted in renan-eccel/instances-DDARP-DPDPTW",
        datetime.date(2018, 12, 31),
    ),
    "tabu-2003": Source(
        "Cordeau and Laporte's solutions (2003)", datetime.date(2003, 12, 31), loose=True
    ),
    "coursework": Source(
        "The holder's coursework on GitHub; not proven optimal", datetime.date(2026, 12, 18)
    ),
}
LOOSE = {source.citation for source in SOURCES.values() if source.loose}
SETS = (
    *(Family.GEHRING_HOMBERGER, Family.SARTORI_BURIOL, Family.ROPKE_CORDEAU),
    *(Family.DIAL_A_RIDE, Family.SHIPS),
)


@transaction.atomic
def load_records() -> None:
    """Store the claims that are not stored yet."""
    PublishedResult.objects.bulk_create(
        [claim for family in SETS for claim in _claims(family)], ignore_conflicts=True
    )


def _claims(family: str) -> Iterator[PublishedResult]:
    rows = _rows(family)
    ids = public_instance_ids({row["instance"] for row in rows})
    for row in rows:
        source = SOURCES[row["source"]]
        date = datetime.date.fromisoformat(row["date"]) if row["date"] else source.as_of
        yield PublishedResult(
            instance_id=ids[row["instance"]],
            role=PublishedResult.Role.RECORD,
            method=row["holder"],
            source=source.citation,
            year=date.year,
            date=None if (date.month, date.day) == (12, 31) else date,  # the year says as much
            dated=bool(row["date"]),
            vehicles=int(row["vehicles"]) if row["vehicles"] else None,
            distance=float(row["value"]),
        )


def holder_name(code: str) -> str:
    """Who is behind a code of the public record tables. Any other text is its own name."""
    return f"{name} ({code})" if (name := _holders().get(code)) else code


@cache
def _holders() -> dict[str, str]:
    return {row["code"]: row["name"] for row in _rows("holders")}


def _rows(name: str) -> list[dict[str, str]]:
    with Path(__file__).with_name(f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))
