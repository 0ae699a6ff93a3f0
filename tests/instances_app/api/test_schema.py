"""Schemathesis, in process, against the published schema."""

import pytest
import schemathesis
from django.core.management import call_command
from django.core.signals import request_finished, request_started
from django.db import close_old_connections
from hypothesis import HealthCheck, Phase, given, settings, strategies
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from instances_app.catalog.submissions.storing import submit_files
from instances_app.jobs.experiments import Plan, Setting
from instances_app.models import Import, RoadFetch
from pdsite.wsgi import application
from tests.instances_app.examples import SHORT, as_text, finished_run

CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


def test_the_schema_is_valid_and_complete(db, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", file=tmp_path / "schema.yml")
    schema = (tmp_path / "schema.yml").read_text()
    assert "/api/v1/runs/{id}/cancel/" in schema
    assert schema.count("\n      summary: ") == schema.count("operationId: ")
    for summary in ("List the runs", "One road fetch", "Delete one import", "Queue a run"):
        assert f"summary: {summary}\n" in schema


@pytest.fixture
def operations(corner):
    # As Django's test client does: the test's transaction must outlive each request.
    signals = (request_started, request_finished)
    for signal in signals:
        signal.disconnect(close_old_connections)
    schema = schemathesis.openapi.from_wsgi("/api/v1/schema/?format=json", application)
    yield [result.ok() for result in schema.get_all_operations()]
    for signal in signals:
        signal.connect(close_old_connections)


@pytest.mark.parametrize("mode", list(schemathesis.GenerationMode))
def test_no_server_error_and_no_mismatch(operations, corner, mode):
    run = finished_run(corner, SHORT)
    experiment = Plan("Trial", [corner], [Setting("lns"), Setting("ils-mrd")], [1]).queue(None)
    rows = {"instances": corner, "runs": run, "solutions": run.solution, "experiments": experiment}
    rows["submissions"], _ = submit_files([("corner.txt", as_text(SHORT).encode)], "", "Mine", None)
    rows["imports"] = Import.objects.create(name="records")
    rows["road-fetches"] = RoadFetch.objects.create(state="failed")
    assert len(operations) > 30
    for operation in sorted(operations, key=lambda operation: operation.method == "delete"):
        fuzz(operation, mode, rows.get(operation.path.split("/")[3]))


def fuzz(operation, mode, row):
    @given(operation.as_strategy(generation_mode=mode), strategies.booleans())
    @settings(
        max_examples=8,
        derandomize=True,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    def call(case, on_stored_row):
        if on_stored_row and "id" in (case.path_parameters or {}):
            case.path_parameters["id"] = row.pk
        case.call_and_validate(checks=CHECKS)

    call()
