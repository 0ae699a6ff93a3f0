"""The whole database as one file that SQLite and PostgreSQL both read and write.

The file is gzipped JSON lines: a header, and then the rows in Django's `jsonl` format.
"""

import gzip
import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from typing import IO, Any

from django.apps import apps
from django.apps.registry import Apps
from django.conf import settings
from django.contrib.auth.models import User
from django.core import serializers
from django.core.management.color import no_style
from django.core.management.sql import sql_flush
from django.core.serializers import jsonl
from django.core.serializers.base import DeserializationError
from django.core.serializers.json import DjangoJSONEncoder
from django.db import DEFAULT_DB_ALIAS, IntegrityError, connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from instances_app.models import Instance, Worker
from pdsite import database
from solvers.errors import InputError
from solvers.installation import VERSION

APP = "instances_app"
DAMAGE = (OSError, EOFError, zlib.error, UnicodeError, DeserializationError, IntegrityError)


def back_up(path: Path) -> None:
    """Write a consistent copy, readable by its owner alone, while the site goes on working."""
    database.require_current()
    if path.exists():
        raise InputError(f"{path} exists already")
    try:
        with TemporaryDirectory(dir=path.parent) as folder, _snapshot():
            draft = Path(folder, path.name)
            draft.touch(0o600)
            with gzip.open(draft, "wt", compresslevel=3, encoding="utf-8") as file:
                print(json.dumps({"pdsite": VERSION, "schema": _schema()}), file=file)
                _dump(file, DEFAULT_DB_ALIAS)
            draft.rename(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error


def restore(path: Path, replace: bool = False) -> None:
    """Make the database equal to the backup, or leave it as it was."""
    try:
        with gzip.open(path, "rt", encoding="utf-8") as file:
            schema = _read_header(file.readline(10_000))
            database.migrate()
            if not replace and (User.objects.exists() or Instance.objects.available().exists()):
                raise InputError("the database has instances or users; --replace discards them")
            if schema == _schema():
                _load(file)
            else:
                with _upgraded(file, schema) as rows:
                    _load(rows)
    except DAMAGE as error:
        raise InputError(f"cannot restore {path}: {error}. Nothing was changed.") from error
    database.migrate()  # adds the published values and permissions that are newer than the backup


class _ExactEncoder(DjangoJSONEncoder):
    def default(self, o: Any) -> Any:
        return o.isoformat() if isinstance(o, datetime) else super().default(o)  # to microseconds


@contextmanager
def _snapshot() -> Iterator[None]:
    """A transaction that sees one moment and holds up no writer."""
    postgres = connection.vendor == "postgresql"
    with connection.cursor() as cursor:
        cursor.execute("BEGIN ISOLATION LEVEL REPEATABLE READ" if postgres else "BEGIN DEFERRED")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _dump(file: IO[str], alias: str) -> None:
    for model in apps.get_models():
        if model is not Worker and model._meta.app_label != "django_q" and not model._meta.proxy:
            rows = model._default_manager.using(alias).order_by("pk").iterator(chunk_size=20)
            serializers.serialize("jsonl", rows, stream=file, cls=_ExactEncoder)


def _schema() -> list[str]:
    leaves = MigrationLoader(None).graph.leaf_nodes(APP)
    return [name for _, name in leaves]


def _read_header(line: str) -> list[str]:
    """The last migrations of the version that made the backup."""
    try:
        header = json.loads(line)
        version, schema = header["pdsite"], [str(name) for name in header["schema"]]
    except (ValueError, KeyError, TypeError) as error:
        raise InputError("this file was not made by `pdsite backup`") from error
    known = MigrationLoader(None).graph.nodes
    if not schema or any((APP, name) not in known for name in schema):
        raise InputError(f"this backup is from pdsite {version}, a later version: upgrade first")
    return schema


@contextmanager
def _upgraded(file: IO[str], schema: list[str]) -> Iterator[IO[str]]:
    """An older backup's rows as today's, by way of the migrations in a scratch database."""
    with (
        database.scratch() as alias,
        TemporaryFile("w+", encoding="utf-8", dir=settings.DATA_DIR) as rows,
    ):
        executor = MigrationExecutor(connections[alias])
        latest = executor.loader.graph.leaf_nodes()
        then = [node for node in latest if node[0] != APP] + [(APP, name) for name in schema]
        models = executor.migrate(then).apps
        with transaction.atomic(using=alias):
            for row in _Deserializer(file, models, using=alias):
                if not row.object._meta.proxy:  # version 1.0.0 wrote API tokens twice
                    row.save(using=alias, force_insert=True)
        MigrationExecutor(connections[alias]).migrate(latest)
        _dump(rows, alias)
        rows.seek(0)
        yield rows


class _Deserializer(jsonl.Deserializer):
    """Reads rows into the models as they were, where Django's own takes today's."""

    def __init__(self, file: IO[str], models: Apps, **options: Any) -> None:
        super().__init__(file, **options)
        self._get_model_from_node = models.get_model


@transaction.atomic
def _load(file: IO[str]) -> None:
    # A new database is not empty: migrating it has stored the published values.
    connection.ops.execute_sql_flush(sql_flush(no_style(), connection))
    for row in serializers.deserialize("jsonl", file):
        row.save(force_insert=True)
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), apps.get_models()):
            cursor.execute(statement)
