import json
import statistics
from xml.etree import ElementTree

import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command

from instances_app.catalog.instances import store_instance
from instances_app.catalog.samples import create_samples
from instances_app.jobs.experiments import Plan, Setting
from instances_app.models import Instance, Solution, Submission
from solvers.problem.generate import generate_pdptw
from solvers.solve import solve
from tests.instances_app.examples import (
    CORNER,
    LONG,
    SHORT,
    SHORT_DISTANCE,
    TWO_VEHICLES,
    as_text,
    finished_run,
    upload,
    zipped,
)

GOOD = as_text(SHORT)


def submit(api, files, method="Mine", **fields):
    body = {"file": zipped(files), "method": method, **fields}
    return api.post("/api/v1/submissions/", body, format="multipart")


def results():
    return list(Solution.objects.order_by("pk").values_list("seed", "seconds"))


def test_each_file_is_checked_and_the_rest_are_named(api, corner):
    files = {
        "seed1/corner.txt": GOOD,
        "seed2/corner.txt": GOOD,
        "seed2/corner.json": json.dumps({"routes": SHORT}),
        "seed3/corner.txt": as_text([[2, 1, 3, 4]]),
        "seed4/corner.txt": "Segmentation fault",
        "seed1/lc101.txt": GOOD,
        "seed1/nowhere.txt": GOOD,
        "seed1/lc102.txt": as_text(SHORT, Instance="corner"),
        "README.txt": "Made on our cluster.",
        "seed1/corner.log": "iteration 1",
        "instances/corner.txt": CORNER,
        "__MACOSX/._corner.txt": "\0",
    }
    answer = submit(api, files)
    assert (answer.status_code, answer.data["accepted"]) == (201, 2)
    reasons = {note["file"]: note["reason"] for note in answer.data["rejected"]}
    expected = {
        "seed2/corner.txt": "seed 2 of corner is already in seed2/corner.json",
        "seed3/corner.txt": "comes before its pickup",
        "seed4/corner.txt": "no routes were found",
        "seed1/lc101.txt": "not on this site yet",
        "seed1/nowhere.txt": "neither its header nor its name",
        "seed1/lc102.txt": "its header says corner, and its name says lc102",
    }
    assert reasons.keys() == expected.keys()
    assert all(words in reasons[file] for file, words in expected.items())
    assert len(answer.data["skipped"]) == 3

    path = f"/api/v1/submissions/{answer.data['id']}/"
    assert api.get("/api/v1/submissions/").data["results"] == [answer.data]
    assert [row["record"] for row in api.get(f"{path}results/").data["results"]] == [True, False]
    assert api.delete(path).status_code == 204
    assert not Solution.objects.exists()


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"corner.txt": as_text(SHORT, Seed=7, Seconds="1,5")}, (7, 1.5)),
        ({"a.sol": as_text(SHORT, Instance="data/CORNER.txt", Time="1500 ms")}, (None, 1.5)),
        ({"corner.sol": "Route #1: 1 2 3 4\nCost 25\nTime 2.5"}, (None, 2.5)),
        ({"corner.txt": as_text(SHORT, Time="12:30:01")}, (None, 60)),
        (
            {
                "x.json": json.dumps(
                    {"instance": "corner", "routes": SHORT, "seed": 0, "seconds": 0}
                )
            },
            (0, 0),
        ),
        ({"tabu-corner-seed12.txt": GOOD}, (12, 60)),
        ({"corner_3.sol": GOOD}, (3, 60)),
        ({"corner.1_25.21.txt": GOOD}, (None, 60)),
        ({"out\\corner\\run_4.txt": GOOD}, (4, 60)),
        (
            {"s2/corner.txt": GOOD, "t.csv": "Instance;Seed;Time (s)\ncorner;1;9\ncorner;2;3,25"},
            (2, 3.25),
        ),
        ({"top/a/corner.txt": GOOD, "top/t.csv": "file,seed,seconds\n./a/corner.txt,5,8"}, (5, 8)),
    ],
)
def test_seeds_and_seconds_are_found_where_solvers_put_them(api, corner, files, expected):
    assert submit(api, files, seconds=60).data["rejected"] == []
    assert results() == [expected]


@pytest.mark.parametrize(
    ("file", "words"),
    [
        (upload(GOOD), "must be a zip"),
        (zipped({"README.md": "Hello"}), "no solution file"),
        (zipped({"corner.txt": as_text([[1]])}), "every solution was rejected"),
        (zipped({"corner.txt": GOOD, "t.csv": "instance,seconds\ncorner,soon"}), "t.csv: line 2"),
    ],
)
def test_a_refused_zip_stores_nothing(api, corner, file, words):
    answer = api.post("/api/v1/submissions/", {"file": file, "method": "M"}, format="multipart")
    assert answer.status_code == 400 and words in answer.data["detail"]
    assert not Submission.objects.exists() and not Solution.objects.exists()


def test_the_same_results_count_once(api, corner):
    first = submit(api, {"corner_1.txt": GOOD})
    again = submit(api, {"corner_1.txt": GOOD})
    assert (again.status_code, again.data) == (200, first.data)
    more = submit(api, {"corner_1.txt": GOOD, "corner_2.txt": GOOD})
    assert (more.data["accepted"], len(more.data["rejected"]), len(results())) == (1, 1, 2)


def test_one_solution_from_a_second_seed_is_a_second_result(api, corner):
    body = {"instance": corner.pk, "routes": SHORT, "method": "Mine"}
    answers = [api.post("/api/v1/solutions/", body | {"seed": seed}) for seed in (1, 2, 2)]
    assert [answer.status_code for answer in answers] == [201, 201, 200]


def test_a_method_has_an_owner(api, corner, shared_mode):
    first, second = (User.objects.create_user(name) for name in ("first", "second"))
    api.force_authenticate(first)
    path = f"/api/v1/submissions/{submit(api, {'corner.txt': GOOD}, 'Tabu').data['id']}/"
    api.force_authenticate(second)
    single = {"instance": corner.pk, "routes": LONG, "method": "Tabu"}
    for answer in (
        submit(api, {"corner.txt": GOOD}, " TABU "),
        api.post("/api/v1/solutions/", single),
    ):
        assert answer.status_code == 400 and "belongs to first" in answer.data["detail"]
    unnamed = {"instance": corner.pk, "text": as_text(LONG, Authors="Tabu")}
    assert api.post("/api/v1/solutions/", unnamed).data["method"] == "Tabu (second)"
    assert api.delete(path).status_code == 403

    api.force_authenticate(first)
    assert api.delete(path).status_code == 204
    api.force_authenticate(second)
    assert api.post("/api/v1/solutions/", single).status_code == 201


def test_the_command_takes_a_folder(corner, tmp_path, capsys):
    (tmp_path / "corner_1.txt").write_text(GOOD)
    call_command("submit", tmp_path, method="Mine", seconds=4)
    assert results() == [(1, 4)]
    (tmp_path / "corner_2.txt").write_text(as_text([[1, 2]]))
    with pytest.raises(CommandError) as error:
        call_command("submit", tmp_path, method="Other")
    assert error.value.returncode == 1
    assert "Rejected corner_2.txt: the checker" in capsys.readouterr().out


def test_a_submitted_method_gets_the_statistics_of_an_algorithm(api, corner):
    seeds = {
        f"corner_{n}.txt": as_text(r, Seconds=n) for n, r in enumerate([SHORT, SHORT, LONG], 1)
    }
    submission = submit(api, seeds).data["id"]
    finished_run(corner, LONG)
    finished_run(corner, SHORT, warm_start=SHORT)
    experiment = Plan("Trial", [corner], [Setting("ils-mrd", label="Quick")], [1]).queue(None)
    finished_run(corner, TWO_VEHICLES, algorithm="ils-mrd", experiment=experiment, setting=0)
    keys = ["upload:Mine", "run:lns", f"experiment:{experiment.pk}.1", f"submission:{submission}"]
    query = {"set": "uploaded", "method": keys}

    (row,) = api.get("/api/v1/comparison/", query).data["results"]
    distances = [SHORT_DISTANCE, SHORT_DISTANCE, 28]
    names = ("distance", "mean_distance", "spread", "mean_seconds", "runs")
    assert [row[f"upload:Mine:{name}"] for name in names] == pytest.approx(
        [SHORT_DISTANCE, statistics.mean(distances), statistics.stdev(distances), 2, 3]
    )
    assert row["run:lns:distance"] == 28  # the warm start does not count
    pairs = api.get("/api/v1/comparison/pairs/", query).data["results"]
    assert [(p["second"], p["wins"], p["ties"]) for p in pairs[:3]] == [
        ("lns", 1, 0),
        ("Quick", 1, 0),
        (f"Mine (submission {submission})", 0, 1),
    ]
    profile = api.get("/api/v1/comparison/profile/", query).data
    gap = 100 * (28 / statistics.mean(distances) - 1)
    assert (profile["lns"], profile["Quick"]) == ([pytest.approx(gap)], [None])
    latex = api.get("/api/v1/comparison/", query | {"download": "tex"}).text
    assert latex.count("{Gap") == 4 and "Wilcoxon" in latex and "ours" not in latex.lower()
    chart = api.get("/api/v1/comparison/profile/", query | {"download": "svg"})
    assert "Quick" in "".join(ElementTree.fromstring(chart.content).itertext())


def test_classes_have_the_means_that_papers_print(api):
    query = {"set": "li-lim", "size": 100, "method": "published:Ropke06"}
    rows = api.get("/api/v1/comparison/", query).data["results"]
    summary = api.get("/api/v1/comparison/", query | {"by": "class"}).data
    key = "published:Ropke06:distance"
    assert [(row["class"], row["instances"]) for row in summary["results"]] == list(
        zip(["lc1", "lc2", "lr1", "lr2", "lrc1", "lrc2"], [9, 8, 12, 11, 8, 8], strict=True)
    )
    lr2 = [row[key] for row in rows if row["instance"].startswith("lr2")]
    assert summary["results"][3][key] == pytest.approx(statistics.mean(lr2))
    assert summary["totals"][key] == pytest.approx(sum(row[key] for row in rows))


def test_a_public_name_serves_wherever_an_id_does(api, corner):
    create_samples()
    name = "gen-tsppd-5-s1"
    pk = Instance.objects.get(name=name).pk
    assert api.get(f"/api/v1/instances/{name.upper()}/").data["id"] == pk
    assert api.get("/api/v1/instances/lc101/history/").data["count"] == 1
    assert api.post("/api/v1/runs/", {"instance": name}).data["instance"] == pk
    solution = {"instance": name, "routes": [list(range(1, 11))]}
    assert api.post("/api/v1/solutions/", solution).data["instance"] == pk
    plan = {"instances": [name, pk], "settings": [{}]}
    assert api.post("/api/v1/experiments/estimate/", plan).data["runs"] == 1
    for rows in ("runs", "solutions"):
        assert api.get(f"/api/v1/{rows}/", {"instance": name}).data["count"] == 1
    assert "not been imported" in str(api.post("/api/v1/runs/", {"instance": "lc101"}).data)
    assert api.get("/api/v1/instances/corner/").status_code == 404


@pytest.mark.parametrize(
    ("requests", "header", "words"),
    [
        (20, {"Instance": "lc102"}, "this is a solution of lc102, not of gen-random-20-s1"),
        (20, {}, "another instance: it parts or reverses"),
        (30, {}, "another instance: it has 60 stops, and gen-random-20-s1 has 40"),
    ],
)
def test_a_solution_of_another_instance_gets_one_sentence(api, requests, header, words):
    instance, _ = store_instance(generate_pdptw(20, 1), "")
    other = generate_pdptw(requests, 2)
    numbering = [0, *range(2 * requests, 0, -1)]
    routes = [[numbering[stop] for stop in route] for route in solve(other, iterations=1).routes]
    body = {"instance": instance.pk, "text": as_text(routes, **header)}
    answer = api.post("/api/v1/solutions/", body).data
    assert words in answer["detail"] and len(answer["violations"]) == 1
