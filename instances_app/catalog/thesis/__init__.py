"""The thesis's sixteen tables, as printed, tied to the public instances by fingerprint."""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.db import transaction

from instances_app.catalog.instances import public_instance_ids
from instances_app.models import PublishedResult

CITATION = (
    "Ivan Xavier Araújo de Lima, Algoritmos para problemas de roteamento de veículos com entrega "
    "e coleta, MSc thesis, Universidade Federal Fluminense, 2009"
)
YEAR = 2009
HEURISTIC = "ILS-MRD"
OWN_BOUND = "Thesis"
UNDIRECTED_BOUND = "Dumitrescu et al. (undirected)"
BEST_TOUR = "Dumitrescu et al."

Role = PublishedResult.Role
Claim = tuple[dict[str, str], dict[str, Any]]


@transaction.atomic
def load_thesis() -> None:
    """Store the tables, with a stand-in for each instance that is not imported yet."""
    if PublishedResult.objects.filter(table__isnull=False).exists():
        return
    claims = [*_heuristic_claims(), *_comparison_claims(), *_bound_claims()]
    ids = public_instance_ids({row["instance"] for row, _ in claims})
    doubts = {(r["table"], r["instance"], r["method"]): r["reason"] for r in _rows("doubts")}
    PublishedResult.objects.bulk_create(
        PublishedResult(
            instance_id=ids[row["instance"]],
            table=int(row["table"]),
            source=f"Lima ({YEAR}), Table {row['table']}",
            doubt=doubts.get((row["table"], row["instance"], fields["method"]), ""),
            **{"year": YEAR} | fields,
        )
        for row, fields in claims
    )


def _rows(name: str) -> list[dict[str, str]]:
    with Path(__file__).with_name(f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _claim(row: dict[str, str], role: str, method: str, **fields: Any) -> Claim:
    given = {name: value for name, value in fields.items() if value != ""}
    return row, {"role": role, "method": method, **given}


def _heuristic_claims() -> Iterator[Claim]:
    for row in _rows("tables_01_06"):
        best = {"vehicles": row["best_vehicles"], "distance": row["best_distance"]}
        own = {"vehicles": row["ils_vehicles"], "distance": row["ils_distance"]}
        yield _claim(row, Role.RECORD, row["best_source"], **best)
        yield _claim(row, Role.RESULT, HEURISTIC, **own, seconds=row["ils_seconds"])


def _comparison_claims() -> Iterator[Claim]:
    for row in _rows("tables_07_12"):
        method = row["method"]
        year = YEAR if method == HEURISTIC else 2000 + int(method[-2:])
        values = {"vehicles": row["vehicles"], "distance": row["distance"]}
        yield _claim(row, Role.RESULT, method, **values, year=year)


def _bound_claims() -> Iterator[Claim]:
    for row in _rows("tables_13_16"):
        own = {"distance": row["bound"], "seconds": row["seconds"], "cuts": row["cuts"]}
        undirected = {"distance": row["undirected_bound"], "cuts": row["undirected_cuts"]}
        yield _claim(row, Role.RECORD, BEST_TOUR, vehicles=1, distance=row["best_cost"])
        yield _claim(row, Role.BOUND, OWN_BOUND, **own)
        yield _claim(row, Role.BOUND, UNDIRECTED_BOUND, **undirected)
