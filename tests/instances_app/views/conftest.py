import pytest

from instances_app.catalog.instances import store_instance
from instances_app.catalog.solutions import store_upload
from instances_app.catalog.submissions.storing import submit_files
from instances_app.jobs.experiments import Plan, Setting
from instances_app.models import Import
from solvers.problem import Problem
from tests.instances_app.examples import finished_run


@pytest.fixture
def furnish(db):
    """Store an instance, a solution, a run and an experiment that all carry `text`."""

    def store(text):
        coords = [(0, 0), (1, 0), (2, 1)]
        problem = Problem.create([(1, 2)], name=text, coords=coords, request_names=[text])
        instance, _ = store_instance(problem, "JSON")
        solution, _ = store_upload(instance, [[1, 2]], None, method=text, reference=text)
        settings = [Setting("lns", label=text), Setting("ils-mrd")]
        experiment = Plan(text, [instance], settings, [1]).queue(None)
        for setting in (0, 1):
            run = finished_run(instance, [[1, 2]], experiment=experiment, setting=setting)
        files = [(f"{text}.txt", lambda: f"Instance: {text}\nRoute 1: 1 2".encode())]
        submission, _ = submit_files([*files, (text, bytes)], text, text, None)
        imported = Import.objects.create(name=text, summary=text, skipped={"other": [text]})
        return {
            "submission": submission.pk,
            "import": imported.pk,
            "instance": instance.pk,
            "solution": solution.pk,
            "run": run.pk,
            "experiment": experiment.pk,
        }

    return store
