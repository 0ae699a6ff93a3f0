"""What a released version stored opens in this one."""

import gzip
import json
from itertools import product

import pytest

from tests.processes import ROOT, Site

RELEASED = ROOT / "tests/released"
VERSIONS = sorted(path.name for path in RELEASED.iterdir() if path.is_dir())


@pytest.fixture(scope="module", params=product(VERSIONS, ["database", "backup"]), ids="-".join)
def site(request, tmp_path_factory, database):
    version, source = request.param
    url = database.url if source == "backup" else None
    site = Site(tmp_path_factory.mktemp("site"), workers=0, database_url=url)
    if source == "backup":
        site.run_command("restore", RELEASED / version / "backup.gz", "--replace")
    else:
        content = gzip.decompress((RELEASED / version / "pdsite.sqlite3.gz").read_bytes())
        (site.data_dir / "pdsite.sqlite3").write_bytes(content)
    with site:
        site.version = version
        yield site


def within(now, then):
    """`now` without the keys that are new."""
    if isinstance(then, dict):
        return {key: within(now[key], value) for key, value in then.items()}
    if isinstance(then, list):
        return [within(*pair) for pair in zip(now, then, strict=True)]
    return now


def test_the_api_says_all_that_it_said(site):
    answers = json.loads((RELEASED / site.version / "answers.json").read_text())
    if site.version == "1.0.0":
        answers["solutions/"]["results"][0] |= dict.fromkeys(("method", "holder"), "Tabu (second)")
    for path, then in answers.items():
        assert within(site.api(path), then) == then, path


def test_every_instance_keeps_its_fingerprint(site):
    for row in site.api("instances/")["results"]:
        again = site.api("instances/", site.api(f"instances/{row['id']}/download/"))
        assert again["fingerprint"] == row["fingerprint"]
        assert again == row or row["name"] == "orders"  # the JSON form carries no columns


def test_the_record_goes_back_to_its_holder_and_the_import_can_be_removed(site):
    if site.version != "1.0.0":
        pytest.skip("only that version took records from their holders")
    assert site.api("leaderboard/?set=uploaded")["results"][0]["best_source"] == "FIRST"
    (late,) = [row for row in site.api("imports/")["results"] if "The late team" in row["name"]]
    assert "Removed 1 solutions" in site.run_command("remove_import", late["id"]).stdout
    assert [row["holder"] for row in site.api("solutions/?origin=import")["results"]] == ["FIRST"]


def test_newer_published_values_are_added(site):
    assert site.api("leaderboard/?set=sartori-buriol")["count"] == 150


def test_a_backup_of_a_later_version_is_refused(tmp_path):
    header = {"pdsite": "9.0.0", "schema": ["0999_later"]}
    (tmp_path / "later.gz").write_bytes(gzip.compress(json.dumps(header).encode()))
    done = Site(tmp_path).run_command("restore", tmp_path / "later.gz", check=False)
    assert done.returncode == 2 and "pdsite 9.0.0" in done.stderr
