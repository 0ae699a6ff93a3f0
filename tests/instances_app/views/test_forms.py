import re

from instances_app.models import Experiment, Instance, Run, Solution
from tests.instances_app.examples import CORNER, SHORT, finished_run, upload

SETTINGS = {"form-TOTAL_FORMS": 2, "form-INITIAL_FORMS": 0, "form-0-algorithm": "ils-mrd"}


def test_a_run_takes_the_parameters_of_its_own_algorithm(client, corner):
    fields = {"algorithm": "ils-mrd", "ils-mrd-kp_max": 4, "lns-threads": 2, "seed": 0}
    response = client.post("/runs/new/", {"instance": corner.pk, **fields})
    run = Run.objects.get()
    assert response.url == run.get_absolute_url()
    assert (run.parameters["kp_max"], "threads" in run.parameters, run.seed) == (4, False, 0)


def test_the_wrong_algorithm_is_explained(client, corner):
    page = client.post("/runs/new/", {"instance": corner.pk, "algorithm": "root-bound"}).text
    assert "root-bound solves TSPPD problems" in page
    assert not Run.objects.exists()


def test_repeat_copies_the_settings_and_continue_adds_the_routes(client, corner):
    run = finished_run(corner, SHORT, seed=9, time_limit=3, parameters={"threads": 2})
    for link, start in (("repeat", None), ("continue", SHORT)):
        form = client.get(f"/runs/new/?{link}={run.pk}").context["form"]
        client.post("/runs/new/", {f.name: f.value() for f in form if f.value() is not None})
        new = Run.objects.first()
        assert (new.seed, new.time_limit, new.parameters["threads"]) == (9, 3, 2)
        assert (new.state, new.warm_start) == ("queued", start)


def test_an_upload_is_previewed_before_it_is_saved(client, db):
    preview = client.post("/instances/upload/", {"file": upload(), "capacity": 4}).text
    assert "exceeds the capacity of 4" in preview
    assert not Instance.objects.available().exists()
    confirm = re.search(r'action="(/instances/upload/[^"]+)"', preview)[1]
    assert client.post(confirm).url == Instance.objects.available().get().get_absolute_url()
    assert "already saved" in client.post(confirm, follow=True).text


def test_a_malformed_upload_gets_its_line(client, db):
    fields = {"file": upload(CORNER.replace("1 3 0", "1 3 ?")), "save": 1}
    assert "line 3" in client.post("/instances/upload/", fields).text
    assert not Instance.objects.available().exists()


def test_a_pasted_solution_is_checked(client, corner):
    url = f"/instances/{corner.pk}/submit/"
    rejected = client.post(url, {"text": "Route 1 : 2 1 4 3"}).text
    assert "Route 1, stop 2: comes before" in rejected
    assert "Route 1, stop 4: comes before" in rejected
    assert not Solution.objects.exists()
    accepted = client.post(url, {"text": "Route 1 : 1 2 3 4"}, follow=True).text
    assert "Verified: 1 / 25.21. This is the best known" in accepted


def test_an_experiment_shows_its_estimate_first(client, corner):
    fields = {"name": "Trial", "seeds": 3, "objective": "vehicles", **SETTINGS}
    fields |= {"form-0-time_limit": 60, "form-0-parameters": "delta=3"}
    assert "3 runs, about 3 minutes" in client.post("/experiments/new/", fields).text
    assert not Experiment.objects.exists()
    client.post("/experiments/new/", fields | {"queue": 1})
    assert [run.parameters["delta"] for run in Experiment.objects.get().runs.all()] == [3, 3, 3]


def test_a_misspelt_experiment_parameter_is_named(client, corner):
    fields = {"name": "Trial", "seeds": 1, "objective": "vehicles", "queue": 1, **SETTINGS}
    page = client.post("/experiments/new/", fields | {"form-0-parameters": "dleta=3"}).text
    assert "no parameter &#x27;dleta&#x27;" in page
    assert not Experiment.objects.exists()
