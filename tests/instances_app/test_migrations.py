from importlib import import_module
from types import SimpleNamespace

from django.apps import apps
from django.core.management import call_command
from django.db import connection

from instances_app.catalog import drafts
from instances_app.models import Draft
from instances_app.models.packing import pack


def test_the_migrations_match_the_models(db, capsys, settings):
    settings.MIGRATION_MODULES = {}
    call_command("makemigrations", "--check", "--dry-run")
    assert "No changes detected" in capsys.readouterr().out


def test_a_draft_of_an_earlier_version_becomes_a_file(corner):
    draft = Draft.objects.create(content=pack(corner.problem))
    migration = import_module("instances_app.migrations.0007_drafts_as_files")
    migration.as_files(apps, SimpleNamespace(connection=connection))
    draft.refresh_from_db()
    assert drafts.read(draft).problem.fingerprint == corner.fingerprint
