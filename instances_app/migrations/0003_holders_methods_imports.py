"""Give stored solutions their scores, dates, imports and methods' owners."""

import datetime
import unicodedata
from typing import Any

from django.db import migrations

UNDATED = datetime.date(1900, 1, 1)  # stood for "no date", and so took every tie
PAUSE = datetime.timedelta(seconds=2)  # between the solutions of two imports


def upgrade(apps: Any, schema_editor: Any) -> None:
    def rows(name: str) -> Any:
        return apps.get_model("instances_app", name).objects.using(schema_editor.connection.alias)

    _score_and_date(rows("Solution"))
    _group_imports(rows("Solution"), rows("Import"))
    _adopt_claims(rows("PublishedResult"), rows("Import"))
    _own_methods(rows("Solution"), rows("Method"))


def _score_and_date(solutions: Any) -> None:
    stored = list(solutions.only("distance", "found_on", "created_at"))
    for solution in stored:
        solution.score, solution.dated = round(solution.distance, 6), solution.found_on != UNDATED
        if not solution.dated:
            solution.found_on = solution.created_at.date()
    solutions.bulk_update(stored, ["score", "dated", "found_on"], batch_size=200)


def _group_imports(solutions: Any, imports: Any) -> None:
    """Imports were not recorded. A pause parts two, and each undated author gets one apart."""
    groups: dict[tuple[int, str], list[Any]] = {}
    session, last = 0, None
    for solution in solutions.filter(origin="import").defer("routes").order_by("pk"):
        session += last is not None and solution.created_at - last > PAUSE
        last = solution.created_at
        name = f"undated solutions by {solution.method or solution.authors}"
        name = "dated solutions" if solution.dated else name[:300]
        groups.setdefault((session, name), []).append(solution)
    for (_, name), members in groups.items():
        row = imports.create(name=name, summary=f"Imported {len(members):,} verified solutions.")
        imports.filter(pk=row.pk).update(created_at=members[0].created_at)
        for solution in members:
            solution.imported_id = row.pk
        solutions.bulk_update(members, ["imported"], batch_size=200)


def _adopt_claims(claims: Any, imports: Any) -> None:
    from_files = claims.filter(source__endswith=", a record file without routes")
    if count := from_files.count():
        summary = f"Imported {count:,} unverified claims."
        from_files.update(imported=imports.create(name="records without routes", summary=summary))


def _own_methods(solutions: Any, methods: Any) -> None:
    """A name goes to its first user. Other users' solutions under it get their username too."""
    owners: dict[str, int | None] = {}
    uploads = solutions.filter(origin="upload")
    used = uploads.order_by("pk").values_list("method", "owner", "owner__username")
    taken = {_key(name) for name, _, _ in used}
    for name, owner, username in dict.fromkeys(used):
        # A solution without an owner is from local mode, and may well be the same person's.
        first = owners.setdefault(_key(name), owner)
        if first is None:
            owners[_key(name)] = owner
        if owner is None or first in (None, owner):
            continue
        suffix = f" ({username[:40]})"
        while _key(renamed := name[: 100 - len(suffix)] + suffix) in taken:
            suffix += "+"
        uploads.filter(method=name, owner=owner).update(method=renamed)
        owners[_key(renamed)] = owner
        taken.add(_key(renamed))
    for key, owner in owners.items():
        methods.create(key=key, owner_id=owner)


def _key(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


class Migration(migrations.Migration):
    dependencies = [("instances_app", "0002_submissions")]

    operations = [migrations.RunPython(upgrade)]
