"""A download's own process. It imports this module before Django is set up."""

from pathlib import PurePosixPath

import django

from instances_app.jobs.child import Send


def fetch(send: Send) -> str:
    django.setup()
    from instances_app.catalog.fetch import fetch_benchmarks

    report = fetch_benchmarks(progress=send)
    refusals = [f"{PurePosixPath(name).name}: {error}." for name, error in report.errors[:10]]
    return " ".join([str(report), *refusals])
