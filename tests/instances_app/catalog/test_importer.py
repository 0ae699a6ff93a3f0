import csv
import datetime
import json
import zipfile

import pytest
from django.core.management import CommandError, call_command
from django.db.models import Count

from instances_app.catalog.importer import ORPHAN, OTHER_FILE, OTHER_PROBLEM, import_paths
from instances_app.catalog.instances import adopt_public_instances, public_instances
from instances_app.models import Import, Instance, PublishedResult, Solution
from instances_app.standings.scores import best_known, best_solutions
from tests.instances_app.examples import CORNER, LONG, SHORT_DISTANCE, finished_run
from tests.public import ROOT, needs_public_files

pytestmark = pytest.mark.django_db

TSP = "NAME: c101\nTYPE: TSP\nDIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\n2 1 2\n"
FILES = {
    "a/2019-03-04/corner.1_25.2111.txt": "Authors: A team (team@example.org)\nRoute 1 : 1 2 3 4\n",
    "a/2001-01-01/corner.1_20.00.txt": "",
    "a/2001-01-01/c101.1_5.txt": "Route 1 : 1\n",
    "instances/corner.txt": CORNER,
    "instances/c101.txt": TSP,
    "a/nowhere.sol": "Route 1 : 1 2\n",
    "overwrite.json": '[{"instance": "corner", "routes": 1, "distance": 25.2}]',
    "README.md": "# Records\n\nNothing to import here.\n",
    "tables.csv": "benchmark,clients,instance,when,routes,distance,who,detailed,url\n"
    "X,4,corner,2019-03-04,1,25.2111,TEAM,TEAM,a/2019-03-04/corner.1_25.2111.txt\n",
}


@pytest.fixture(params=["folder", "zip"])
def collection(request, tmp_path):
    if request.param == "zip":
        with zipfile.ZipFile(tmp_path / "set.zip", "w") as archive:
            for name, text in FILES.items():
                archive.writestr(f"top/{name}", text)
        return tmp_path / "set.zip"
    for name, text in FILES.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    return tmp_path


def test_a_collection_is_imported_once(collection):
    report = import_paths([collection])
    assert (report.instances, report.solutions, report.claims, report.errors) == (1, 1, 1, [])
    skipped = {
        why: [f.removeprefix("top/") for f in files] for why, files in report.skipped.items()
    }
    assert skipped == {
        OTHER_FILE: ["README.md", "overwrite.json"],
        OTHER_PROBLEM: ["instances/c101.txt", "a/2001-01-01/c101.1_5.txt"],
        ORPHAN: ["a/nowhere.sol"],
    }
    solution = Solution.objects.get()
    assert solution.distance == pytest.approx(SHORT_DISTANCE)
    assert (solution.holder, solution.authors) == ("TEAM", "A team")
    assert solution.date == datetime.date(2019, 3, 4)
    claim = PublishedResult.objects.get(imported=report.row)
    assert (claim.vehicles, claim.distance, claim.year) == (1, 20, 2001)

    again = import_paths([collection])
    assert (again.instances, again.solutions, again.claims, again.known) == (0, 0, 0, 3)
    assert list(Import.objects.all()) == [report.row]


def test_the_command_names_what_it_skips(collection, capsys):
    call_command("import_data", collection)
    assert "a/nowhere.sol" in capsys.readouterr().out


@pytest.mark.parametrize("header", ["corner.pdt", r"C:\data\corner.txt", "instance 7"])
def test_a_header_that_names_no_instance_gives_way_to_the_file_name(corner, tmp_path, header):
    name = "corner.sol" if header == "instance 7" else "best.sol"
    (tmp_path / name).write_text(json.dumps({"instance": header, "route": [0, 1, 2, 3, 4, 0]}))
    assert import_paths([tmp_path]).solutions == corner.solutions.count() == 1


def test_removing_an_import_takes_back_what_it_added_and_no_more(collection, capsys):
    claims = PublishedResult.objects.count()
    call_command("remove_import", import_paths([collection]).row.pk)
    assert not Solution.objects.exists() and not Instance.objects.available().exists()
    assert PublishedResult.objects.count() == claims

    row = import_paths([collection]).row
    run = finished_run(Instance.objects.available().get(), LONG)
    call_command("remove_import")
    assert f"Import {row.pk} of" in capsys.readouterr().out
    call_command("remove_import", row.pk)
    assert list(Solution.objects.all()) == [run.solution]


def test_an_upload_becomes_public_when_its_set_is_listed(corner, monkeypatch):
    facts = {"name": "X-1", "family": "pdp-x", "position": 7}
    monkeypatch.setitem(public_instances(), corner.fingerprint, facts)
    adopt_public_instances()
    adopted = Instance.objects.get(pk=corner.pk)
    assert (adopted.public, adopted.name, adopted.problem.name) == (True, "X-1", "X-1")


@pytest.mark.parametrize(
    ("text", "message", "status"),
    [
        (CORNER.replace("2 6 0", "2 six 0"), "line 4", 2),
        (TSP, "of type TSP", 2),
        ("Instance name: nowhere\nRoute 1 : 1 2\n", "no instance is named 'nowhere'", 2),
        ("Instance name: corner\nRoute 1 : 2 1 3 4\n", "route 1, stop 2", 1),
    ],
)
def test_a_bad_file_is_named_and_stores_nothing(corner, tmp_path, text, message, status):
    (tmp_path / "bad.txt").write_text(text)
    with pytest.raises(CommandError, match=f"bad.txt: .*{message}") as error:
        call_command("import_data", tmp_path / "bad.txt")
    assert error.value.returncode == status
    assert list(Instance.objects.available()) == [corner]
    assert not Solution.objects.exists()


def test_a_namesake_of_a_public_instance_inherits_nothing(tmp_path):
    (tmp_path / "lc101.txt").write_text(CORNER)
    import_paths([tmp_path / "lc101.txt"])
    real, namesake = Instance.objects.filter(name="lc101")
    assert (real.public, real.available, real.published.exists()) == (True, False, True)
    assert (namesake.public, namesake.published.exists()) == (False, False)


@needs_public_files
def test_the_public_sets_that_are_not_fetched():
    """The researcher's test in the browser fetches the others."""
    folders = [
        "PDTSP/instances/Grubhub",
        "tsppdlib",
        "lkh",
        "sartori-buriol",
        "sartori-buriol-large",
    ]
    report = import_paths([ROOT / folder for folder in folders])
    assert (report.errors, report.skipped.get(ORPHAN)) == ([], None)
    assert report.solutions >= 25 + 17
    counted = Instance.objects.available().order_by().values_list("family").annotate(Count("pk"))
    assert dict(counted).items() >= {"grubhub": 140, "sartori-buriol": 42}.items()
    assert not Solution.objects.filter(authors__contains="@").exists()
    assert not Solution.objects.filter(reference__contains="@").exists()

    instances = Instance.objects.all()
    best = best_known(instances, best_solutions(instances))
    with (ROOT / "sartori-buriol-large/panel.csv").open() as file:
        for row in csv.DictReader(file):
            found = best[Instance.objects.named(row["name"]).pk]
            published = int(row["best_vehicles"]), int(row["best_cost"])
            assert found[:2] < published if found.holder == "pdsite" else found[:2] == published
