"""Getting the database ready for use."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError, connection, connections
from django.db.migrations.executor import MigrationExecutor

from instances_app.jobs.locks import FileLock
from solvers.errors import InputError


def is_current() -> bool:
    """Whether the database has this version's tables."""
    try:
        executor = MigrationExecutor(connection)
    except DatabaseError as error:
        raise InputError(f"cannot open the database: {str(error).strip()}") from error
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def require_current() -> None:
    if not is_current():
        raise InputError(
            "the database is new or from an older version. Check DATABASE_URL, "
            "or run `pdsite migrate` or `pdsite serve` first"
        )


def migrate() -> None:
    with FileLock(settings.DATA_DIR / "tmp" / "migrate.lock"):
        if not is_current():
            print("Preparing the database.", flush=True)
        call_command("migrate", interactive=False, verbosity=0)


@contextmanager
def scratch() -> Iterator[str]:
    """The alias of an empty SQLite database, which is gone afterwards."""
    alias = "scratch"
    with TemporaryDirectory(dir=settings.DATA_DIR) as folder:
        connections.settings[alias] = connection.settings_dict | {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": Path(folder, "scratch.sqlite3"),
            "OPTIONS": {"init_command": "PRAGMA synchronous=OFF"},
        }
        try:
            yield alias
        finally:
            connections[alias].close()
            del connections[alias], connections.settings[alias]
