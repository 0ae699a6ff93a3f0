"""Backup and restore. Given a PostgreSQL server, this is the move to it from SQLite."""

import gzip
import json

import pytest

from solvers.problem.generate import generate_pdptw
from tests.processes import Site

PAGES = (
    "instances/",
    "instances/{instance}/download/",
    "runs/{run}/",
    "solutions/",
    "leaderboard/?page_size=1000",
)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """A backup of a running site on SQLite, with what its API said."""
    folder = tmp_path_factory.mktemp("original")
    with Site(folder) as site:
        instance = site.upload(generate_pdptw(5, seed=1))
        run = site.ended(site.submit(instance, iterations=50))["id"]
        site.run_command(
            "createsuperuser", "--no-input", "--username", "boss", "--email", "b@a.test"
        )
        site.run_command("backup", folder / "backup.gz")
        paths = [page.format(instance=instance, run=run) for page in PAGES]
        site.answers = {path: site.api(path) for path in paths}
    site.backup, site.instance, site.run = folder / "backup.gz", instance, run
    return site


@pytest.fixture(scope="module")
def restored(original, database, tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("restored"), workers=0, database_url=database.url)
    site.run_command("restore", original.backup)
    return site


def rows(path):
    return [json.loads(line) for line in gzip.decompress(path.read_bytes()).splitlines()]


def test_a_restored_site_gives_the_same_answers_and_takes_new_runs(original, restored, database):
    with restored:
        assert {path: restored.api(path) for path in original.answers} == original.answers
        assert restored.submit(original.instance) == original.run + 1
    assert database.query("SELECT username FROM auth_user") == [("boss",)]
    assert original.backup.stat().st_mode & 0o077 == 0


def test_a_refused_or_broken_restore_changes_nothing(original, restored, database, tmp_path):
    def counts():
        tables = ("auth_user", "instances_app_run", "instances_app_publishedresult")
        return [database.query(f"SELECT count(*) FROM {table}") for table in tables]

    before, cut = counts(), tmp_path / "cut.gz"
    cut.write_bytes(original.backup.read_bytes()[:-2000])
    for arguments, words in [([original.backup], "--replace"), ([cut, "--replace"], "Nothing was")]:
        done = restored.run_command("restore", *arguments, check=False)
        assert done.returncode == 2 and words in done.stderr
    assert counts() == before


def test_a_backup_of_either_database_replaces_a_site(original, restored, tmp_path):
    restored.run_command("backup", tmp_path / "again.gz")
    original.run_command("restore", tmp_path / "again.gz", "--replace")
    original.run_command("backup", tmp_path / "back.gz")
    assert rows(tmp_path / "back.gz") == rows(tmp_path / "again.gz")
